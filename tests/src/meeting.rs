//! CDMs of two circular orbits that cross at a right angle, one above the other.

use std::fmt::Write;

use crate::circle::EARTH_GM_KM3_S2;

/// A CDM whose miss is radial, and whose combined covariance is round.
#[derive(Clone, Copy, Debug)]
pub struct Meeting {
    /// The catalogue numbers of object 1, which can manoeuvre, and of object 2, which cannot.
    pub objects: [u32; 2],
    /// The name of object 2.
    pub name: &'static str,
    /// `ORIGINATOR`.
    pub originator: &'static str,
    /// `CREATION_DATE`, in whole hours from the start of March 2024.
    pub created_h: u32,
    /// `TCA`, likewise.
    pub tca_h: u32,
    /// How far object 2 passes above object 1.
    pub miss_m: f64,
    /// Of the two objects together, on every axis.
    pub sigma_m: f64,
    /// `MASS` of each.
    pub masses_kg: [f64; 2],
    /// Whether the two stand in the other order.
    pub is_swapped: bool,
}

impl Meeting {
    /// The radius of object 1's orbit.
    pub const RADIUS_M: f64 = 7e6;
    /// The combined hard-body radius.
    pub const HBR_M: f64 = 2.0;

    /// Of object 1 with another, at the start of 3 March.
    pub fn new(other: u32, miss_m: f64, sigma_m: f64) -> Meeting {
        Meeting {
            objects: [1, other],
            name: "FRAGMENT",
            originator: "TEST",
            created_h: 0,
            tca_h: 48,
            miss_m,
            sigma_m,
            masses_kg: [1_000.0, 1.0],
            is_swapped: false,
        }
    }

    /// The speed of object 1.
    pub fn speed_m_s() -> f64 {
        (1e9 * EARTH_GM_KM3_S2 / Meeting::RADIUS_M).sqrt()
    }

    /// The probability of collision, for a sigma far above the radius.
    pub fn pc(&self) -> f64 {
        let [radius, miss] = [Meeting::HBR_M, self.miss_m].map(|metres| metres / self.sigma_m);
        0.5 * radius * radius * (-0.5 * miss * miss).exp()
    }

    /// The message in KVN.
    pub fn cdm(&self) -> String {
        let Meeting { objects: [first, second], originator, created_h, tca_h, .. } = *self;
        let time = |hours: u32| format!("2024-03-{:02}T{:02}:00:00", 1 + hours / 24, hours % 24);
        let [one, other] = if self.is_swapped { [1, 0] } else { [0, 1] }.map(|at| self.object(at));
        format!(
            "CCSDS_CDM_VERS = 1.0\nCREATION_DATE = {}\nORIGINATOR = {originator}\n\
             MESSAGE_ID = {first}-{second}-{tca_h}-{created_h}\nCOMMENT HBR = {} [m]\nTCA = {}\n\
             MISS_DISTANCE = {:.3} [m]\nOBJECT = OBJECT1\n{one}OBJECT = OBJECT2\n{other}",
            time(created_h),
            Meeting::HBR_M,
            time(tca_h),
            self.miss_m.abs(),
        )
    }

    fn object(&self, side: usize) -> String {
        let (name, can_move, above_m) =
            [("OURS", "YES", 0.0), (self.name, "NO", self.miss_m)][side];
        let radius_km = (Meeting::RADIUS_M + above_m) / 1e3;
        let (sin, cos) = [30.0_f64, 120.0][side].to_radians().sin_cos();
        let [along, up] = [cos, sin].map(|unit| unit * (EARTH_GM_KM3_S2 / radius_km).sqrt());
        let mut text = format!(
            "OBJECT_DESIGNATOR = {}\nCATALOG_NAME = SATCAT\nOBJECT_NAME = {name}\n\
             INTERNATIONAL_DESIGNATOR = UNKNOWN\nEPHEMERIS_NAME = NONE\n\
             COVARIANCE_METHOD = CALCULATED\nMANEUVERABLE = {can_move}\nREF_FRAME = GCRF\n\
             MASS = {} [kg]\nX = {radius_km:.9} [km]\nY = 0.0 [km]\nZ = 0.0 [km]\n\
             X_DOT = 0.0 [km/s]\nY_DOT = {along:.12} [km/s]\nZ_DOT = {up:.12} [km/s]\n",
            self.objects[side], self.masses_kg[side],
        );
        let axes = ["R", "T", "N", "RDOT", "TDOT", "NDOT"];
        for (row, column) in (0..6).flat_map(|row| (0..=row).map(move |column| (row, column))) {
            let unit = ["", "/s", "/s**2"][row / 3 + column / 3];
            let variance = [0.5 * self.sigma_m.powi(2), 1e-6][row / 3];
            let value = if row == column { variance } else { 0.0 };
            writeln!(text, "C{}_{} = {value:.9e} [m**2{unit}]", axes[row], axes[column]).unwrap();
        }
        text
    }
}
