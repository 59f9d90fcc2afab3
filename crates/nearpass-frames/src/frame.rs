//! The names of reference frames.

use std::fmt;
use std::str::FromStr;

use crate::Instant;

/// An Earth-centred frame that can be converted to and from GCRF.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Frame {
    /// The Geocentric Celestial Reference Frame; also ICRF about the Earth.
    Gcrf,
    /// Mean equator and equinox of J2000; also called J2000 and MEME.
    Eme2000,
    /// The International Terrestrial Reference Frame, in any realisation.
    Itrf,
    /// True equator, mean equinox: the frame of SGP4.
    Teme,
    /// True equator and equinox of date (IAU 1976/1980).
    Tod,
    /// Mean equator and equinox of date (IAU 1976).
    Mod,
    /// True of date, rotating: Earth-fixed but for polar motion; also called GRC and PEF.
    Tdr,
    /// The Celestial Intermediate Reference Frame (IAU 2006/2000A).
    Cirf,
}

/// A frame that cannot be placed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "the frame {0:?} cannot be placed: use GCRF, ICRF, EME2000, ITRF, TEME, TOD, MOD, TDR, GRC or CIRF"
)]
pub struct UnknownFrame(String);

impl Frame {
    /// Every frame.
    pub const ALL: &[Frame] = &[
        Self::Gcrf,
        Self::Eme2000,
        Self::Itrf,
        Self::Teme,
        Self::Tod,
        Self::Mod,
        Self::Tdr,
        Self::Cirf,
    ];

    /// Its name in a CCSDS message.
    pub fn name(self) -> &'static str {
        match self {
            Self::Gcrf => "GCRF",
            Self::Eme2000 => "EME2000",
            Self::Itrf => "ITRF",
            Self::Teme => "TEME",
            Self::Tod => "TOD",
            Self::Mod => "MOD",
            Self::Tdr => "TDR",
            Self::Cirf => "CIRF",
        }
    }

    /// Whether it turns with the Earth.
    pub fn is_earth_fixed(self) -> bool {
        matches!(self, Self::Itrf | Self::Tdr)
    }

    /// The frame under a message's `REF_FRAME_EPOCH`, which freezes the axes of TOD, MOD, TEME and
    /// CIRF. The name of any other frame fixes its axes, so there the epoch changes nothing.
    pub fn of_epoch(self, epoch: Option<Instant>) -> DatedFrame {
        DatedFrame { frame: self, epoch: epoch.filter(|_| !self.is_earth_fixed()) }
    }
}

impl fmt::Display for Frame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Letter case, blanks, hyphens and underscores do not count.
impl FromStr for Frame {
    type Err = UnknownFrame;

    fn from_str(name: &str) -> Result<Frame, UnknownFrame> {
        let plain = name.trim().replace([' ', '-', '_'], "").to_uppercase();
        let is_realisation_of = |system| {
            (plain.strip_prefix(system))
                .is_some_and(|year: &str| year.bytes().all(|b| b.is_ascii_digit()))
        };
        match plain.as_str() {
            "EME2000" | "J2000" | "J2K" | "MEME" | "MEME2000" | "EMEJ2000" => Ok(Self::Eme2000),
            "TEME" | "TEMEOFDATE" => Ok(Self::Teme),
            "TOD" | "TODEARTH" => Ok(Self::Tod),
            "MOD" | "MODEARTH" => Ok(Self::Mod),
            "TDR" | "GRC" | "GTOD" | "EFG" | "PEF" | "TIRF" | "TIRS" => Ok(Self::Tdr),
            "CIRF" | "CIRS" => Ok(Self::Cirf),
            _ if is_realisation_of("GCRF") || is_realisation_of("ICRF") => Ok(Self::Gcrf),
            _ if is_realisation_of("ITRF") => Ok(Self::Itrf),
            _ => Err(UnknownFrame(name.to_owned())),
        }
    }
}

/// A [`Frame`] whose axes may be frozen at an epoch: see [`Frame::of_epoch`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DatedFrame {
    pub(crate) frame: Frame,
    pub(crate) epoch: Option<Instant>,
}

impl From<Frame> for DatedFrame {
    fn from(frame: Frame) -> DatedFrame {
        frame.of_epoch(None)
    }
}

/// Axes that an object carries along its orbit, taken as frozen at each instant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LocalFrame {
    /// Radial, transverse, orbit normal; also called RSW, RIC, QSW and UVW.
    Rtn,
    /// Along the velocity, inward normal to it, orbit normal.
    Tnw,
    /// Outward normal to the velocity, along it, orbit normal.
    Tvn,
}

impl LocalFrame {
    /// The axes that a message names so, if any.
    pub fn from_name(name: &str) -> Option<LocalFrame> {
        let name = name.trim().to_uppercase();
        match name.strip_suffix("_INERTIAL").unwrap_or(&name) {
            "RTN" | "RSW" | "RIC" | "QSW" | "UVW" => Some(Self::Rtn),
            "TNW" => Some(Self::Tnw),
            "TVN" => Some(Self::Tvn),
            _ => None,
        }
    }

    /// Its name in a CCSDS message.
    pub fn name(self) -> &'static str {
        match self {
            Self::Rtn => "RTN",
            Self::Tnw => "TNW",
            Self::Tvn => "TVN",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn aliases_are_known_and_other_names_refused() {
        for (name, frame) in [
            ("icrf", Frame::Gcrf),
            ("J2000", Frame::Eme2000),
            ("ITRF-93", Frame::Itrf),
            ("ITRF2020", Frame::Itrf),
            ("GRC", Frame::Tdr),
        ] {
            assert_eq!(name.parse(), Ok(frame));
        }
        for name in ["MCI", "MOON_ME", "ITRFX", "RTN", ""] {
            assert!(name.parse::<Frame>().unwrap_err().to_string().contains(name));
        }
        assert_eq!(LocalFrame::from_name("uvw"), Some(LocalFrame::Rtn));
        assert_eq!(LocalFrame::from_name("RSW_ROTATING"), None);
    }
}
