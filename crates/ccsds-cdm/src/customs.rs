//! What providers put in comments by custom: hard-body radii and density uncertainty.

use crate::{Annotation, Cdm, Object};

const COMBINED_KEYS: [&str; 4] = ["HBR", "EFFECTIVE_HBR", "COMBINED_HBR", "HARD_BODY_RADIUS"];
const OBJECT_KEYS: [&str; 4] =
    ["OBJECT_HBR", "OPERATOR_HARD_BODY_RADIUS", "EXCLUSION_VOLUME_RADIUS", "HARD_BODY_RADIUS"];

/// A hard-body radius that a message states.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Radius {
    /// The radius, which is positive.
    pub radius_m: f64,
    /// The keyword or comment that gave it, as written, such as `Exclusion Volume Radius`.
    pub source: String,
}

impl Radius {
    /// The first usable radius, in the order of `keys`. Providers write zero for "none".
    fn among(annotations: &[Annotation], keys: &[&str]) -> Option<Radius> {
        let named = |key| annotations.iter().filter(move |annotation| annotation.is(key));
        keys.iter().copied().flat_map(named).find_map(|annotation| {
            let radius_m =
                length_m(annotation).filter(|radius| *radius > 0.0 && radius.is_finite())?;
            Some(Radius { radius_m, source: annotation.key.clone() })
        })
    }
}

/// A length in metres unless a unit says otherwise, with or without brackets.
fn length_m(annotation: &Annotation) -> Option<f64> {
    let number = annotation.value.trim_end_matches(char::is_alphabetic);
    let unit = annotation.unit.as_deref().unwrap_or(&annotation.value[number.len()..]);
    let scale = match unit.to_ascii_lowercase().as_str() {
        "" | "m" | "meters" | "metres" => 1.0,
        "km" => 1000.0,
        "cm" => 0.01,
        _ => return None,
    };
    Some(number.trim().parse::<f64>().ok()? * scale)
}

/// How the error of the density forecast moves an object (Casali et al. 2018).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DensitySensitivity {
    /// The relative sigma of the forecast density.
    pub sigma: f64,
    /// The sensitivity of the position: radial, transverse, normal.
    pub position_m: [f64; 3],
    /// The sensitivity of the velocity: radial, transverse, normal.
    pub velocity_m_s: [f64; 3],
}

impl Cdm {
    /// The radius that the message states for the pair, as in `COMMENT HBR = 10 [m]`.
    pub fn combined_radius(&self) -> Option<Radius> {
        let mut annotations: Vec<_> = self.annotations().collect();
        // A comment just before `OBJECT = OBJECT1` belongs to that object's block. It speaks of
        // the pair unless the other object has one too.
        if self.objects[1].annotation("HBR").is_none() {
            let comments = self.objects[0].metadata.comments.iter();
            let stated = comments.filter_map(|comment| Annotation::parse(comment));
            annotations.extend(stated.filter(|annotation| !annotation.is("HARD_BODY_RADIUS")));
        }
        Radius::among(&annotations, &COMBINED_KEYS)
    }

    /// The radius that the message states for each object alone.
    pub fn object_radii(&self) -> [Option<Radius>; 2] {
        let each_has_hbr = self.objects[1].annotation("HBR").is_some();
        self.objects.each_ref().map(|object| {
            let annotations: Vec<_> = object.annotations().collect();
            let own = if each_has_hbr { &annotations } else { &object.extras };
            Radius::among(own, &["HBR"]).or_else(|| Radius::among(&annotations, &OBJECT_KEYS))
        })
    }

    /// The combined radius, or else the sum of the two single ones.
    pub fn hard_body_radius(&self) -> Option<Radius> {
        self.combined_radius().or_else(|| {
            let [first, second] = self.object_radii();
            let (first, second) = (first?, second?);
            Some(Radius {
                radius_m: first.radius_m + second.radius_m,
                source: format!("{} + {}", first.source, second.source),
            })
        })
    }
}

impl Object {
    /// The dynamic consider parameter (DCP) items, if the message has all three.
    pub fn density_sensitivity(&self) -> Option<DensitySensitivity> {
        let any = |keys: &[&str]| keys.iter().find_map(|key| self.annotation(key));
        Some(DensitySensitivity {
            sigma: any(&["DCP_DENSITY_FORECAST_UNCERTAINTY", "DENSITY_FORECAST_UNCERTAINTY"])?
                .number()?,
            position_m: any(&[
                "DCP_SENSITIVITY_VECTOR_RTN_POS",
                "DCP_SENSITIVITY_VECTOR_POSITION",
            ])?
            .numbers()?,
            velocity_m_s: any(&[
                "DCP_SENSITIVITY_VECTOR_RTN_VEL",
                "DCP_SENSITIVITY_VECTOR_VELOCITY",
            ])?
            .numbers()?,
        })
    }
}
