//! Where the Sun and the Moon stand, seen from the centre of the Earth.

use nalgebra::Vector3;
use sofars::consts::DAU;
use sofars::eph;

use super::Earth;
use super::daily::DailyCubic;
use crate::Instant;

#[derive(Default)]
pub(super) struct Sky {
    sun_m: DailyCubic<3, 1>,
    moon_m: DailyCubic<3, 1>,
}

impl Earth {
    /// The Sun in GCRF (VSOP2000, shortened), from 1900 to 2100.
    pub fn sun_position_m(&self, at: Instant) -> Option<Vector3<f64>> {
        let series = |at: Instant| {
            let (days, rest) = at.julian_date_tt();
            let earth_au =
                eph::epv00(days, rest).map_or([f64::NAN; 3], |(from_sun, _)| from_sun[0]);
            Vector3::from(earth_au) * -DAU
        };
        Some(self.0.sky.sun_m.value(at, series)).filter(|position| position.x.is_finite())
    }

    /// The Moon in GCRF (Meeus 1998), to about 6 km.
    pub fn moon_position_m(&self, at: Instant) -> Vector3<f64> {
        self.0.sky.moon_m.value(at, |at| {
            let (days, rest) = at.julian_date_tt();
            Vector3::from(eph::moon98(days, rest)[0]) * DAU
        })
    }
}
