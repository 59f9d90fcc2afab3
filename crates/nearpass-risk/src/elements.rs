//! Two-body motion in equinoctial elements, in which it is exactly linear.

use nalgebra::{Matrix6, Vector3, Vector6};

use crate::body::stack;
use crate::{EARTH_GM_M3_S2, RiskError};

/// Mean motion n, eccentricity vector (k, h), tan(i/2)·(sin Ω, cos Ω) as (p, q), mean longitude λ.
pub(crate) type Elements = Vector6<f64>;

/// A state carried along its two-body orbit.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Transition {
    /// The position reached.
    pub position_m: Vector3<f64>,
    /// The velocity reached.
    pub velocity_m_s: Vector3<f64>,
    /// The derivative of the state reached by the state given.
    pub matrix: Matrix6<f64>,
}

/// Carries an inertial state `seconds` forward, or backward, along its two-body orbit.
pub fn two_body_transition(
    position_m: &Vector3<f64>,
    velocity_m_s: &Vector3<f64>,
    seconds: f64,
) -> Result<Transition, RiskError> {
    crate::error::finite("the time", seconds)?;
    let carry = || {
        let orbit = Orbit::from_state(position_m, velocity_m_s)?;
        let end = orbit.at(seconds)?;
        Some(Transition {
            position_m: end.position_m,
            velocity_m_s: end.velocity_m_s,
            matrix: end.jacobian() * orbit.at(0.0)?.jacobian().lu().try_inverse()?,
        })
    };
    carry().ok_or(RiskError::NotElliptic)
}

/// An elliptic two-body orbit, by its elements at time zero.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Orbit {
    pub(crate) elements: Elements,
    /// The elements are singular at an inclination of 180°, so near it they describe the orbit
    /// turned by half a revolution about the x axis.
    is_turned: bool,
}

impl Orbit {
    pub(crate) fn from_state(
        position_m: &Vector3<f64>,
        velocity_m_s: &Vector3<f64>,
    ) -> Option<Orbit> {
        let is_turned = position_m.cross(velocity_m_s).try_normalize(0.0)?.z < -0.9;
        let [r, v] = [position_m, velocity_m_s].map(|vector| turn(*vector, is_turned));
        let momentum = r.cross(&v);
        let normal = momentum.normalize();
        let (p, q) = (normal.x / (1.0 + normal.z), -normal.y / (1.0 + normal.z));
        let [f, g] = plane_axes(p, q);
        let eccentricity = v.cross(&momentum) / EARTH_GM_M3_S2 - r.normalize();
        let (k, h) = (eccentricity.dot(&f), eccentricity.dot(&g));
        let a = 1.0 / (2.0 / r.norm() - v.norm_squared() / EARTH_GM_M3_S2);
        let root = (1.0 - h * h - k * k).sqrt();
        let (b, x, y) = (1.0 / (1.0 + root), r.dot(&f), r.dot(&g));
        let cos = k + ((1.0 - k * k * b) * x - h * k * b * y) / (a * root);
        let sin = h + ((1.0 - h * h * b) * y - h * k * b * x) / (a * root);
        let n = (EARTH_GM_M3_S2 / a.powi(3)).sqrt();
        let elements = Elements::new(n, k, h, p, q, sin.atan2(cos) + h * cos - k * sin);
        elements.iter().all(|element| element.is_finite()).then_some(Orbit { elements, is_turned })
    }

    pub(crate) fn offset(&self, offset: &Elements) -> Orbit {
        Orbit { elements: self.elements + offset, ..*self }
    }

    pub(crate) fn period_s(&self) -> f64 {
        std::f64::consts::TAU / self.elements[0]
    }

    pub(crate) fn at(&self, seconds: f64) -> Option<Point> {
        self.ellipse().map(|ellipse| ellipse.at(seconds))
    }

    /// What all points of the orbit share, if the elements describe an ellipse.
    pub(crate) fn ellipse(&self) -> Option<Ellipse> {
        let [n, k, h, p, q, longitude] = self.elements.into();
        let root = (1.0 - h * h - k * k).sqrt();
        (n > 0.0 && root > 0.0).then(|| {
            let a = (EARTH_GM_M3_S2 / (n * n)).cbrt();
            let [f, g] = plane_axes(p, q).map(|axis| turn(axis, self.is_turned));
            Ellipse { n, k, h, p, q, longitude, a, root, f, g }
        })
    }
}

fn turn(vector: Vector3<f64>, is_turned: bool) -> Vector3<f64> {
    if is_turned { Vector3::new(vector.x, -vector.y, -vector.z) } else { vector }
}

/// The equinoctial axes f and g, which span the orbit's plane.
fn plane_axes(p: f64, q: f64) -> [Vector3<f64>; 2] {
    let scale = 1.0 / (1.0 + p * p + q * q);
    [
        Vector3::new(1.0 - p * p + q * q, 2.0 * p * q, -2.0 * p) * scale,
        Vector3::new(2.0 * p * q, 1.0 + p * p - q * q, 2.0 * q) * scale,
    ]
}

/// Elements with their semi-major axis, √(1 − e²) and axes, in the notation of Broucke and
/// Cefola (1972).
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ellipse {
    n: f64,
    k: f64,
    h: f64,
    p: f64,
    q: f64,
    longitude: f64,
    a: f64,
    root: f64,
    f: Vector3<f64>,
    g: Vector3<f64>,
}

impl Ellipse {
    pub(crate) fn at(&self, seconds: f64) -> Point {
        let Ellipse { n, k, h, a, f, g, .. } = *self;
        let (sin, cos) = self.eccentric_longitude(self.longitude + n * seconds);
        let b = 1.0 / (1.0 + self.root);
        let (hh, hk, kk) = (1.0 - h * h * b, h * k * b, 1.0 - k * k * b);
        let rate = n * a / (1.0 - k * cos - h * sin);
        Point {
            position_m: (f * (hh * cos + hk * sin - k) + g * (kk * sin + hk * cos - h)) * a,
            velocity_m_s: (f * (hk * cos - hh * sin) + g * (kk * cos - hk * sin)) * rate,
            seconds,
            ellipse: *self,
        }
    }

    /// GM/r³ at perigee: half the steepest gradient of gravity along the orbit.
    pub(crate) fn perigee_tide(&self) -> f64 {
        self.n * self.n / (1.0 - self.eccentricity()).powi(3)
    }

    fn eccentricity(&self) -> f64 {
        (self.h * self.h + self.k * self.k).sqrt()
    }

    /// The sine and cosine of the root of Kepler's equation. Newton's steps are kept within the
    /// eccentricity of the mean longitude, where the root lies, and so converge on any ellipse.
    fn eccentric_longitude(&self, mean: f64) -> (f64, f64) {
        let eccentricity = self.eccentricity();
        let (mut low, mut high, mut lead) = (-eccentricity, eccentricity, 0.0);
        for _ in 0..60 {
            let (sin, cos) = (mean + lead).sin_cos();
            let excess = lead + self.h * cos - self.k * sin;
            let step = -excess / (1.0 - self.k * cos - self.h * sin);
            if step.abs() < 1e-8 {
                return (sin + step * cos, cos - step * sin);
            }
            *(if excess > 0.0 { &mut high } else { &mut low }) = lead;
            lead = if (low..=high).contains(&(lead + step)) {
                lead + step
            } else {
                low.midpoint(high)
            };
        }
        (mean + lead).sin_cos()
    }
}

/// A state on an orbit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Point {
    pub(crate) position_m: Vector3<f64>,
    pub(crate) velocity_m_s: Vector3<f64>,
    seconds: f64,
    ellipse: Ellipse,
}

impl Point {
    pub(crate) fn state(&self) -> Vector6<f64> {
        stack(&self.position_m, &self.velocity_m_s)
    }

    /// The turn of the path's direction per metre.
    pub(crate) fn curvature(&self) -> Vector3<f64> {
        let along = self.velocity_m_s.normalize();
        along.cross(&self.gravity().cross(&along)) / self.velocity_m_s.norm_squared()
    }

    fn gravity(&self) -> Vector3<f64> {
        self.position_m * (-EARTH_GM_M3_S2 / self.position_m.norm().powi(3))
    }

    /// The derivative of the state by the elements at time zero.
    pub(crate) fn jacobian(&self) -> Matrix6<f64> {
        let Ellipse { n, k, h, p, q, a, root, f, g, .. } = self.ellipse;
        let (r, v, normal) = (self.position_m, self.velocity_m_s, f.cross(&g));
        let gravity = self.gravity();
        let by_longitude = stack(&v, &gravity) / n;
        let (across, across_rate) = (r.cross(&normal), v.cross(&normal));
        let by_eccentricity = |axis: Vector3<f64>, lead: f64| {
            let (speed, pull) =
                (v.dot(&axis) / (n * a * root), gravity.dot(&axis) / (n * a * root));
            by_longitude * (lead / (1.0 + root))
                + stack(&(across * speed - axis * a), &(across * pull + across_rate * speed))
        };
        let by_turn = |axis: Vector3<f64>| {
            stack(&axis.cross(&r), &axis.cross(&v)) * (2.0 / (1.0 + p * p + q * q))
        };
        Matrix6::from_columns(&[
            stack(&(r * -2.0), &v) / (3.0 * n) + by_longitude * self.seconds,
            by_eccentricity(f, h),
            by_eccentricity(g, -k),
            by_turn(g - normal * q),
            by_turn(f + normal * p),
            by_longitude,
        ])
    }
}
