//! The covariance of one object.

use ccsds_syntax::{lower_triangle, symmetric_matrix};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

const EARTH_RADIUS_M: f64 = 6_378_137.0;

/// A position sigma of ten Earth radii is the customary way to say "unknown".
const PLACEHOLDER_VARIANCE_M2: f64 = 100.0 * EARTH_RADIUS_M * EARTH_RADIUS_M;

/// A covariance on the object's own radial, transverse and normal axes, in metres, seconds and
/// kilograms. Each further row needs those before it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
#[schemars(rename = "CdmCovariance")]
pub struct Covariance {
    /// The comments that open the block.
    #[serde(default)]
    pub comments: Vec<String>,
    /// The lower triangle by rows, `CR_R` to `CNDOT_NDOT`.
    pub terms_m: [f64; 21],
    /// `CDRG_R` to `CDRG_DRG`.
    pub drag_row: Option<[f64; 7]>,
    /// `CSRP_R` to `CSRP_SRP`.
    pub srp_row: Option<[f64; 8]>,
    /// `CTHR_R` to `CTHR_THR`.
    pub thrust_row: Option<[f64; 9]>,
}

impl Covariance {
    /// The covariance with the lower triangle of this matrix, in metres and seconds.
    pub fn from_matrix_m(matrix: [[f64; 6]; 6]) -> Covariance {
        Covariance { terms_m: lower_triangle(matrix), ..Covariance::default() }
    }

    /// The covariance of position and velocity, in metres and seconds.
    pub fn matrix_m(&self) -> [[f64; 6]; 6] {
        symmetric_matrix(self.terms_m)
    }

    /// The stand-in for an unknown covariance. It goes with `COVARIANCE_METHOD = DEFAULT`.
    pub fn placeholder() -> Covariance {
        let mut matrix = [[0.0; 6]; 6];
        for (axis, row) in matrix.iter_mut().enumerate().take(3) {
            row[axis] = PLACEHOLDER_VARIANCE_M2;
        }
        Covariance::from_matrix_m(matrix)
    }

    /// Whether this is the stand-in for an unknown covariance, from which no probability follows.
    pub fn is_placeholder(&self) -> bool {
        // Producers differ in their Earth radius and in their rounding.
        self.position_variances_m2()
            .iter()
            .all(|variance| *variance >= 0.95 * PLACEHOLDER_VARIANCE_M2)
    }

    /// Whether the position variances are all zero, which also says that nothing is known.
    pub fn is_zero(&self) -> bool {
        self.position_variances_m2() == [0.0; 3]
    }

    fn position_variances_m2(&self) -> [f64; 3] {
        [0, 2, 5].map(|term| self.terms_m[term])
    }
}
