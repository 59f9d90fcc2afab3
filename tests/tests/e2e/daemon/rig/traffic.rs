//! Orbit messages whose conjunctions follow from geometry.

use std::fmt::Write;

pub const START: &str = "2024-03-01T00:00:00";
/// Every satellite crosses the x axis at this time.
pub const TCA: &str = "2024-03-01T01:10:00";
const GM_KM3_S2: f64 = 398_600.441_8;

/// A satellite on a circle. The two of a pair cross at right angles, and no two pairs meet.
#[derive(Clone, Copy)]
pub struct Satellite {
    pub number: u32,
    radius_km: f64,
    inclination_deg: f64,
    version: u32,
}

/// The two satellites of a pair, which miss each other by 200 m.
pub fn pair(index: u32) -> [Satellite; 2] {
    [0, 1].map(|side| Satellite {
        number: 70_000 + 2 * index + side,
        radius_km: 7000.0 + 40.0 * f64::from(index) + 0.2 * f64::from(side),
        inclination_deg: 10.0 + 90.0 * f64::from(side),
        version: 1,
    })
}

impl Satellite {
    /// A message created so many hours into the day before, with the orbit so much higher.
    pub fn revised(self, version: u32, higher_m: f64) -> Satellite {
        Satellite { version, radius_km: self.radius_km + higher_m / 1e3, ..self }
    }

    /// Ten minutes to either side of the crossing, with 100 m of uncertainty on each axis.
    pub fn oem(self) -> String {
        let Satellite { number, radius_km: radius, version, .. } = self;
        let time = |minute: i32| format!("2024-03-01T01:{:02}:00", minute + 10);
        let mut text = format!(
            "CCSDS_OEM_VERS = 2.0\nCREATION_DATE = 2024-02-29T{version:02}:00:00\nORIGINATOR = TEST\n\
             META_START\nOBJECT_NAME = SAT {number}\nOBJECT_ID = {number}\nCENTER_NAME = EARTH\n\
             REF_FRAME = GCRF\nTIME_SYSTEM = UTC\nSTART_TIME = {}\nSTOP_TIME = {}\nMETA_STOP\n",
            time(-10),
            time(10)
        );
        let speed = (GM_KM3_S2 / radius).sqrt();
        let (up, across) = self.inclination_deg.to_radians().sin_cos();
        for minute in -10..=10 {
            let (sin, cos) = (speed / radius * f64::from(60 * minute)).sin_cos();
            let position =
                [cos, sin * across, sin * up].map(|part| format!("{:.7}", radius * part));
            let velocity =
                [-sin, cos * across, cos * up].map(|part| format!("{:.10}", speed * part));
            writeln!(text, "{} {} {}", time(minute), position.join(" "), velocity.join(" "))
                .unwrap();
        }
        text += "COVARIANCE_START\n";
        for minute in [-10, 0, 10] {
            writeln!(text, "EPOCH = {}", time(minute)).unwrap();
            for (row, variance) in [1e-2, 1e-2, 1e-2, 1e-8, 1e-8, 1e-8].into_iter().enumerate() {
                writeln!(text, "{}{variance:.1e}", "0.0 ".repeat(row)).unwrap();
            }
        }
        text + "COVARIANCE_STOP\n"
    }
}

/// An OEM whose first state, on line 13, has a word for a number.
pub fn malformed() -> String {
    pair(0)[0].oem().replacen("T01:00:00 ", "T01:00:00 x", 1)
}

/// Element sets of one shell at 550 km, in planes and phases that are spread without pattern.
pub fn catalogue(objects: u32) -> String {
    let mut text =
        "OBJECT_NAME,OBJECT_ID,EPOCH,MEAN_MOTION,ECCENTRICITY,INCLINATION,RA_OF_ASC_NODE,\
        ARG_OF_PERICENTER,MEAN_ANOMALY,EPHEMERIS_TYPE,CLASSIFICATION_TYPE,NORAD_CAT_ID,\
        ELEMENT_SET_NO,REV_AT_EPOCH,BSTAR,MEAN_MOTION_DOT,MEAN_MOTION_DDOT\n"
            .to_owned();
    for index in 0..objects {
        let spread = |prime: f64| (f64::from(index * index) * prime.sqrt()).fract();
        let (motion, inclination) = (15.05 + 0.01 * spread(2.0), 50.0 + 50.0 * spread(3.0));
        let (node, anomaly, number) = (360.0 * spread(5.0), 360.0 * spread(7.0), 80_000 + index);
        let elements = format!("{motion:.8},0.0001,{inclination:.4},{node:.4},0,{anomaly:.4}");
        writeln!(text, "SHELL {index},,{START},{elements},0,U,{number},1,1,0,0,0").unwrap();
    }
    text
}
