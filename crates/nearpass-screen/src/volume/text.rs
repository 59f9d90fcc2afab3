//! Volumes as text.

use std::fmt;
use std::str::FromStr;

use super::{Axes, Shape, Volume, VolumeError};

impl Shape {
    const ALL: [Shape; 5] = [Shape::Sphere, Shape::Cube, Shape::Ellipsoid, Shape::Box, Shape::Puck];

    fn name(self) -> &'static str {
        match self {
            Shape::Sphere => "sphere",
            Shape::Cube => "cube",
            Shape::Ellipsoid => "ellipsoid",
            Shape::Box => "box",
            Shape::Puck => "puck",
        }
    }

    fn extent_count(self) -> usize {
        match self {
            Shape::Sphere | Shape::Cube => 1,
            Shape::Puck => 2,
            Shape::Ellipsoid | Shape::Box => 3,
        }
    }

    pub(super) fn extents_wanted(self) -> &'static str {
        match self.extent_count() {
            1 => "one half extent, as in 5km",
            2 => "its half height and its radius, as in 5x30km",
            _ => "three half extents (radial, in-track, cross-track), as in 2x25x25km",
        }
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

impl fmt::Display for Axes {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Axes::Rtn => "RTN",
            Axes::Tvn => "TVN",
        })
    }
}

impl fmt::Display for Volume {
    /// Writes text that reads back as the same volume.
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sizes_m = &self.half_extents_m[..self.shape.extent_count()];
        let in_km = self.reach_m() >= 1e3 && sizes_m.iter().all(|size| size / 1e3 * 1e3 == *size);
        let (unit, unit_m) = if in_km { ("km", 1e3) } else { ("m", 1.0) };
        let sizes: Vec<String> = sizes_m.iter().map(|size| (size / unit_m).to_string()).collect();
        write!(formatter, "{}:{}{unit}", self.shape, sizes.join("x"))?;
        if self.axes != Axes::default() {
            write!(formatter, ":{}", self.axes)?;
        }
        Ok(())
    }
}

impl FromStr for Volume {
    type Err = VolumeError;

    fn from_str(text: &str) -> Result<Volume, VolumeError> {
        let lower = text.to_ascii_lowercase();
        let (name, rest) = split_field(&lower);
        let (volume, axes) = match Volume::presets().find(|(preset, _)| *preset == name) {
            Some((_, volume)) => (volume, rest),
            None => {
                let shape = Shape::ALL.into_iter().find(|shape| shape.name() == name);
                let shape = shape.ok_or_else(|| VolumeError::Unknown(text.to_owned()))?;
                let (size, axes) = split_field(rest);
                let sizes_m = sizes_m(size).ok_or_else(|| VolumeError::Size(size.to_owned()))?;
                (with_sizes(shape, &sizes_m)?, axes)
            }
        };
        match axes {
            "" | "rtn" => Ok(volume),
            "tvn" => Ok(volume.on_axes(Axes::Tvn)),
            other => Err(VolumeError::Axes(other.to_owned())),
        }
    }
}

fn split_field(text: &str) -> (&str, &str) {
    let (field, rest) = text.split_once(':').unwrap_or((text, ""));
    (field.trim(), rest.trim())
}

fn sizes_m(text: &str) -> Option<Vec<f64>> {
    let (numbers, unit_m) = match text.strip_suffix("km") {
        Some(numbers) => (numbers, 1e3),
        None => (text.strip_suffix('m')?, 1.0),
    };
    numbers
        .split(['x', '×'])
        .map(|number| Some(number.trim().parse::<f64>().ok()? * unit_m))
        .collect()
}

/// Any shape may be written with all three half extents, if they suit it.
fn with_sizes(shape: Shape, sizes_m: &[f64]) -> Result<Volume, VolumeError> {
    let in_full = sizes_m.get(..shape.extent_count()).map(|sizes_m| Volume::new(shape, sizes_m));
    match in_full {
        Some(Ok(volume)) if volume.half_extents_m == sizes_m => Ok(volume),
        _ => Volume::new(shape, sizes_m),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_is_read_generously_and_written_one_way() {
        for (text, written) in [
            ("sphere:5km", "sphere:5km"),
            ("Sphere: 5000 m", "sphere:5km"),
            ("cube:250m:rtn", "cube:250m"),
            ("ellipsoid:2x25x25km:TVN", "ellipsoid:2x25x25km:TVN"),
            ("puck:5x30x30km", "puck:5x30km"),
            ("pizza-box", "box:0.75x25x25km"),
            ("hockey-puck:tvn", "puck:5x30km:TVN"),
        ] {
            let volume: Volume = text.parse().unwrap();
            assert_eq!(volume.to_string(), written);
            assert_eq!(written.parse(), Ok(volume));
        }
    }

    #[test]
    fn a_bad_volume_says_what_is_wrong() {
        for (text, complaint) in [
            ("ball:5km", "pizza-box"),
            ("sphere:5", "m or km"),
            ("sphere", "no size"),
            ("box:5km", "three half extents"),
            ("sphere:1x2x3km", "one half extent"),
            ("sphere:-5km", "-5000 m"),
            ("sphere:nankm", "NaN m"),
            ("cube:5km:xyz", "RTN or TVN"),
        ] {
            let error = text.parse::<Volume>().unwrap_err().to_string();
            assert!(error.contains(complaint), "{text}: {error}");
        }
    }
}
