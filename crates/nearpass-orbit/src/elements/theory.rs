//! SGP4's secular terms, which the `sgp4` crate keeps to itself.
//!
//! Symbols are those of Hoots and Roehrich (1980). Lengths are in Earth radii and times in minutes.

use std::f64::consts::TAU;

use sgp4::{Orbit, WGS72};

/// SGP4 propagates no smaller an eccentricity.
pub(super) const ECCENTRICITY_FLOOR: f64 = 1e-6;

/// The mean elements as functions of time.
pub(super) struct Theory {
    pub(super) orbit: Orbit,
    pub(super) semi_major_axis: f64,
    pub(super) sin_cos_inclination: (f64, f64),
    pub(super) sin_cos_anomaly: (f64, f64),
    /// The rates that gravity gives the mean anomaly, the argument of perigee and the node.
    pub(super) rates: [f64; 3],
    pub(super) drag: Drag,
}

/// What drag does to the mean elements.
#[derive(Default)]
pub(super) struct Drag {
    /// C1, D2, D3 and D4: what the root of the semi-major axis loses with t to t⁴.
    pub(super) shrink: [f64; 4],
    /// What the mean longitude gains with t² to t⁵.
    pub(super) advance: [f64; 4],
    /// What the node gains with t².
    pub(super) node: f64,
    /// B* C4 and B* C5: what the eccentricity loses with t and with the sine of the mean anomaly.
    pub(super) rounding: [f64; 2],
    /// The factors of δω and δM, which move the perigee within the orbit.
    pub(super) perigee: [f64; 2],
    pub(super) eta: f64,
}

impl Theory {
    pub(super) fn new(orbit: &Orbit, bstar: f64) -> Theory {
        let mut theory = Theory {
            orbit: orbit.clone(),
            semi_major_axis: (WGS72.ke / orbit.mean_motion).powi(2).cbrt(),
            sin_cos_inclination: orbit.inclination.sin_cos(),
            sin_cos_anomaly: orbit.mean_anomaly.sin_cos(),
            rates: [0.0; 3],
            drag: Drag::default(),
        };
        theory.rates = theory.gravity_rates();
        theory.drag = theory.drag_terms(bstar);
        theory
    }

    pub(super) fn is_deep_space(&self) -> bool {
        self.orbit.mean_motion <= TAU / 225.0
    }

    fn gravity_rates(&self) -> [f64; 3] {
        let (n, theta) = (self.orbit.mean_motion, self.sin_cos_inclination.1);
        let (theta2, beta2) = (theta * theta, 1.0 - self.orbit.eccentricity.powi(2));
        let per_p2 = (self.semi_major_axis * beta2).powi(-2);
        let j2 = 1.5 * WGS72.j2 * per_p2 * n;
        let j2_squared = 0.5 * j2 * WGS72.j2 * per_p2;
        let j4 = -0.46875 * WGS72.j4 * per_p2 * per_p2 * n;
        let in_theta2 = |terms: [f64; 3]| polynomial(&terms, theta2);
        let anomaly =
            0.5 * j2 * (3.0 * theta2 - 1.0) + 0.0625 * j2_squared * in_theta2([13.0, -78.0, 137.0]);
        let perigee = 0.5 * j2 * (5.0 * theta2 - 1.0)
            + 0.0625 * j2_squared * in_theta2([7.0, -114.0, 395.0])
            + j4 * in_theta2([3.0, -36.0, 49.0]);
        let node = 0.5 * j2_squared * (4.0 - 19.0 * theta2) + 2.0 * j4 * (3.0 - 7.0 * theta2) - j2;
        [n + beta2.sqrt() * anomaly, perigee, node * theta]
    }

    fn drag_terms(&self, bstar: f64) -> Drag {
        let Orbit { eccentricity: e, mean_motion: n, argument_of_perigee: omega, .. } = self.orbit;
        let (a, beta2) = (self.semi_major_axis, 1.0 - e * e);
        let (sin_i, theta) = self.sin_cos_inclination;
        let perigee_km = (a * (1.0 - e) - 1.0) * WGS72.ae;
        let s_km = (perigee_km - 78.0).clamp(20.0, 78.0);
        let s = 1.0 + s_km / WGS72.ae;
        let xi = 1.0 / (a - s);
        let eta = a * e * xi;
        let (eta2, e_eta, legendre) = (eta * eta, e * eta, 3.0 * theta * theta - 1.0);
        let psi2 = (1.0 - eta2).abs();
        let density = bstar * ((120.0 - s_km) / WGS72.ae * xi).powi(4);
        let weight = density / (psi2.powi(3) * psi2.sqrt());
        let oblate = WGS72.j2 * xi / psi2;

        let c1_oblate = 0.375 * oblate * legendre * (8.0 + 3.0 * eta2 * (8.0 + eta2));
        let c1 = weight * n * (a * (1.0 + 1.5 * eta2 + e_eta * (4.0 + eta2)) + c1_oblate);
        let c4_oblate =
            0.75 * sin_i * sin_i * (2.0 * eta2 - e_eta * (1.0 + eta2)) * (2.0 * omega).cos()
                - 3.0 * legendre * (1.0 - 2.0 * e_eta + eta2 * (1.5 - 0.5 * e_eta));
        let c4 = eta * (2.0 + 0.5 * eta2) + e * (0.5 + 2.0 * eta2) - oblate / a * c4_oblate;
        let mut drag = Drag {
            shrink: [c1, 0.0, 0.0, 0.0],
            advance: [1.5 * n * c1, 0.0, 0.0, 0.0],
            node: -5.25 * WGS72.j2 * n * theta * c1 / (a * a * beta2),
            rounding: [2.0 * weight * a * beta2 * n * c4, 0.0],
            perigee: [0.0; 2],
            eta,
        };
        if self.is_deep_space() || perigee_km < 220.0 {
            return drag;
        }
        drag.add_higher_orders(n, a, s);
        drag.rounding[1] = 2.0 * weight * a * beta2 * (1.0 + 2.75 * (eta2 + e_eta) + e_eta * eta2);
        if e > 1e-4 {
            let c3 = -2.0 * density * xi * WGS72.j3 / WGS72.j2 * n * sin_i / e;
            drag.perigee = [c3 * omega.cos(), -2.0 / 3.0 * density / e_eta];
        }
        drag
    }
}

impl Drag {
    /// The root of the semi-major axis, as a share of what it was at the epoch.
    #[inline(always)]
    pub(super) fn factor(&self, minutes: f64) -> f64 {
        1.0 - minutes * polynomial(&self.shrink, minutes)
    }

    fn add_higher_orders(&mut self, n: f64, a: f64, s: f64) {
        let (c1, xi) = (self.shrink[0], 1.0 / (a - s));
        let d2 = 4.0 * a * xi * c1 * c1;
        let d3 = d2 * xi * c1 * (17.0 * a + s) / 3.0;
        let d4 = d2 * xi * xi * c1 * c1 * a * (221.0 * a + 31.0 * s) / 6.0;
        self.shrink = [c1, d2, d3, d4];
        self.advance = [
            1.5 * c1,
            d2 + 2.0 * c1 * c1,
            0.25 * (3.0 * d3 + c1 * (12.0 * d2 + 10.0 * c1 * c1)),
            0.2 * (3.0 * d4
                + 12.0 * c1 * d3
                + 6.0 * d2 * d2
                + 15.0 * c1 * c1 * (2.0 * d2 + c1 * c1)),
        ]
        .map(|term| n * term);
    }
}

/// The polynomial with these coefficients, the constant first.
#[inline(always)]
pub(super) fn polynomial<T, const N: usize>(coefficients: &[T; N], x: T) -> T
where
    T: Copy + std::ops::Add<Output = T> + std::ops::Mul<Output = T>,
{
    let mut sum = coefficients[N - 1];
    for index in (0..N - 1).rev() {
        sum = sum * x + coefficients[index];
    }
    sum
}
