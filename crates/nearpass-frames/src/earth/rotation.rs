//! The rotations between GCRF and every other frame (IERS Conventions 2010, chapter 5).

use std::sync::LazyLock;

use nalgebra::Matrix3;
use sofars::consts::DJ00;
use sofars::{erst, pnp};

use super::Earth;
use super::daily::DailyCubic;
use super::orientation::Orientation;
use crate::instant::julian_date;
use crate::{DatedFrame, Frame, Instant, Transform};

/// The rate of the Earth rotation angle, per second of UT1.
const ROTATION_RAD_S: f64 = std::f64::consts::TAU * 1.002_737_811_911_354_5 / 86_400.0;

static EME2000_TO_GCRF: LazyLock<Matrix3<f64>> = LazyLock::new(|| inverse(pnp::bp06(DJ00, 0.0).0));

/// The rotations to GCRF that only precession and nutation move.
#[derive(Default)]
pub(super) struct SlowRotations {
    cirf: DailyCubic<3, 3>,
    teme: DailyCubic<3, 3>,
    true_of_date: DailyCubic<3, 3>,
    mean_of_date: DailyCubic<3, 3>,
}

impl Earth {
    /// From a frame to GCRF at an instant. [`Transform::inverse`] leads the other way.
    pub fn to_gcrf(&self, frame: impl Into<DatedFrame>, at: Instant) -> Transform {
        let DatedFrame { frame, epoch } = frame.into();
        if let Some(epoch) = epoch {
            return Transform::fixed(self.to_gcrf(frame, epoch).rotation);
        }
        let slow = &self.0.slow_rotations;
        match frame {
            Frame::Gcrf => Transform::fixed(Matrix3::identity()),
            Frame::Eme2000 => Transform::fixed(*EME2000_TO_GCRF),
            Frame::Mod => tabulated(&slow.mean_of_date, at, mean_of_date),
            Frame::Tod => tabulated(&slow.true_of_date, at, true_of_date),
            Frame::Cirf => tabulated(&slow.cirf, at, |at| self.cirf(at)),
            Frame::Teme => tabulated(&slow.teme, at, |at| self.teme(at)),
            Frame::Tdr => self.spinning(at, &self.orientation(at)),
            Frame::Itrf => {
                let orientation = self.orientation(at);
                polar_motion(at, &orientation).then(&self.spinning(at, &orientation))
            }
        }
    }

    /// The rotation from TEME to GCRF, in a few nanoseconds, for SGP4.
    ///
    /// Turning a velocity by it leaves out the drift of the axes, 0.1 mm/s in low orbit.
    #[inline]
    pub fn teme_to_gcrf(&self, at: Instant) -> Matrix3<f64> {
        self.0.slow_rotations.teme.value(at, |at| self.teme(at))
    }

    fn spinning(&self, at: Instant, orientation: &Orientation) -> Transform {
        let (days, rest) = julian_date_ut1(at, orientation);
        Transform::about_z(erst::era00(days, rest), ROTATION_RAD_S * orientation.ut1_rate)
            .then(&self.to_gcrf(Frame::Cirf, at))
    }

    fn cirf(&self, at: Instant) -> Matrix3<f64> {
        let (days, rest) = at.julian_date_tt();
        let (x, y, s) = pnp::xys06a(days, rest);
        let [dx, dy] = self.orientation(at).celestial_offset_rad;
        inverse(pnp::c2ixys(x + dx, y + dy, s))
    }

    /// TEME is the rotating frame turned back by the 1982 sidereal angle (Vallado et al. 2006).
    fn teme(&self, at: Instant) -> Matrix3<f64> {
        let (days, rest) = julian_date_ut1(at, &self.orientation(at));
        let angle_rad = erst::era00(days, rest) - erst::gmst82(days, rest);
        self.cirf(at) * Transform::about_z(angle_rad, 0.0).rotation
    }
}

fn tabulated(
    table: &DailyCubic<3, 3>,
    at: Instant,
    exact: impl Fn(Instant) -> Matrix3<f64>,
) -> Transform {
    Transform { rotation: table.value(at, &exact), rate: table.rate(at, &exact) }
}

fn mean_of_date(at: Instant) -> Matrix3<f64> {
    let (days, rest) = at.julian_date_tt();
    *EME2000_TO_GCRF * inverse(pnp::pmat76(days, rest))
}

fn true_of_date(at: Instant) -> Matrix3<f64> {
    let (days, rest) = at.julian_date_tt();
    mean_of_date(at) * inverse(pnp::nutm80(days, rest))
}

/// The angles are under 1e-5 rad, so their squares are all that is needed of the series.
fn polar_motion(at: Instant, orientation: &Orientation) -> Transform {
    let (days, rest) = at.julian_date_tt();
    let ([x, y], s) = (orientation.pole_rad, pnp::sp00(days, rest));
    let [cos_x, cos_y] = [x, y].map(|angle| 1.0 - angle * angle / 2.0);
    Transform::fixed(Matrix3::new(cos_x, x * y - s, -x, s, cos_y, y, x, -y, cos_x * cos_y))
}

fn julian_date_ut1(at: Instant, orientation: &Orientation) -> (f64, f64) {
    let (days, rest) = julian_date(at.as_nanos());
    (days, rest + orientation.ut1_minus_tai_s / 86_400.0)
}

/// SOFA gives its rotations by rows and away from GCRF; read by columns, they lead back.
fn inverse(rows: [[f64; 3]; 3]) -> Matrix3<f64> {
    Matrix3::from(rows)
}
