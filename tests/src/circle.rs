//! Ephemerides of circular orbits, whose approaches are known by geometry alone.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

pub(crate) const EARTH_GM_KM3_S2: f64 = 398_600.441_8;

/// A circular orbit that crosses the x axis at noon UTC on 1 March 2024.
///
/// Two of them are closest just then, by the difference of their heights.
#[derive(Clone, Debug)]
pub struct Circle {
    /// `OBJECT_NAME`.
    pub name: &'static str,
    /// `OBJECT_ID`.
    pub id: &'static str,
    /// `ORIGINATOR`.
    pub originator: &'static str,
    /// `CREATION_DATE`.
    pub created: &'static str,
    /// Above a radius of 7,000 km.
    pub height_m: f64,
    /// Of the orbit's plane, about the x axis.
    pub inclination_deg: f64,
    /// The first and last minute of the rows, from noon.
    pub minutes: (i32, i32),
    /// Of the position at noon, on every axis.
    pub sigma_m: Option<f64>,
}

impl Circle {
    /// Forty minutes around noon, with no covariance.
    pub fn new(
        name: &'static str,
        id: &'static str,
        inclination_deg: f64,
        height_m: f64,
    ) -> Circle {
        let (originator, created) = ("TEST", "2024-03-01T00:00:00");
        Circle {
            name,
            id,
            originator,
            created,
            height_m,
            inclination_deg,
            minutes: (-20, 20),
            sigma_m: None,
        }
    }

    /// The same with a covariance.
    pub fn sigma_m(self, sigma_m: f64) -> Circle {
        Circle { sigma_m: Some(sigma_m), ..self }
    }

    /// The orbit as an OEM in KVN.
    pub fn oem(&self) -> String {
        let Circle { name, id, originator, created, minutes: (first, last), .. } = *self;
        let mut text = format!(
            "CCSDS_OEM_VERS = 3.0\nCREATION_DATE = {created}\nORIGINATOR = {originator}\nMETA_START\n\
             OBJECT_NAME = {name}\nOBJECT_ID = {id}\nCENTER_NAME = EARTH\nREF_FRAME = GCRF\n\
             TIME_SYSTEM = UTC\nSTART_TIME = {}\nSTOP_TIME = {}\nMETA_STOP\n",
            epoch(first),
            epoch(last)
        );
        for minute in first..=last {
            let state = self.state_km(f64::from(minute) * 60.0).map(|value| format!("{value:.10}"));
            writeln!(text, "{} {}", epoch(minute), state.join(" ")).unwrap();
        }
        if let Some(sigma_m) = self.sigma_m {
            writeln!(text, "COVARIANCE_START\nEPOCH = {}", epoch(0)).unwrap();
            for row in 0..6 {
                let sigma_km = sigma_m * if row < 3 { 1e-3 } else { 1e-6 };
                writeln!(text, "{}{:.6e}", "0.0 ".repeat(row), sigma_km * sigma_km).unwrap();
            }
            text.push_str("COVARIANCE_STOP\n");
        }
        text
    }

    /// Writes that OEM into a folder, under a name that no other file there has.
    pub fn save(&self, folder: &Path) -> PathBuf {
        let path = folder.join(format!("{:02}.oem", fs::read_dir(folder).unwrap().count()));
        fs::write(&path, self.oem()).unwrap();
        path
    }

    /// Its speed.
    pub fn speed_m_s(&self) -> f64 {
        1e3 * (EARTH_GM_KM3_S2 / self.radius_km()).sqrt()
    }

    fn radius_km(&self) -> f64 {
        7_000.0 + self.height_m / 1e3
    }

    fn state_km(&self, seconds: f64) -> [f64; 6] {
        let (radius, speed) = (self.radius_km(), self.speed_m_s() / 1e3);
        let (sin, cos) = (speed / radius * seconds).sin_cos();
        let (up, across) = self.inclination_deg.to_radians().sin_cos();
        let [x, y, z] = [cos, sin * across, sin * up].map(|unit| unit * radius);
        let [vx, vy, vz] = [-sin, cos * across, cos * up].map(|unit| unit * speed);
        [x, y, z, vx, vy, vz]
    }
}

fn epoch(minutes_from_noon: i32) -> String {
    let minutes = 720 + minutes_from_noon;
    format!("2024-03-01T{:02}:{:02}:00", minutes / 60, minutes % 60)
}
