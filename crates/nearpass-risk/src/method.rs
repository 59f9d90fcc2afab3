//! The ways to compute a probability, their names and their options.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// A way to compute the probability of collision.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(into = "&'static str", try_from = "String")]
#[non_exhaustive]
pub enum Method {
    /// Plain 2D where it is valid, else the cheapest method that is.
    #[default]
    Auto,
    /// Plain 2D: the Gaussian's mass on the hard-body disc, to nine digits or better.
    Disc,
    /// The same integral in polar coordinates (Foster and Estes 1992).
    Foster,
    /// The equal-area series (Chan 1997), exact only for a round covariance.
    Chan,
    /// The contour integral (Patera 2005).
    Patera,
    /// Simpson's rule over error functions (Alfano 2005), good to about three digits.
    Alfano,
    /// Constant density over the disc (Alfriend et al. 1999).
    Alfriend,
    /// The square around the disc, on the covariance's principal axes.
    Square,
    /// A short encounter of curved uncertainties (Hall, Baars and Casali 2023).
    Nc2d,
    /// The collision rate integrated over a long or slow encounter (Hall 2021).
    Nc3d,
    /// Two-body Monte Carlo in equinoctial elements (Hall et al. 2018).
    MonteCarlo,
    /// Box-shaped bodies in straight-line motion.
    BoxLinear,
    /// Box-shaped bodies in curved motion.
    BoxNonLinear,
}

impl Method {
    /// How an assessment's reason begins where nothing but the options chose the method.
    pub const ASKED: &str = "the method was asked for";

    /// Every method, in the order in which they are listed to users.
    pub const ALL: &[Method] = &[
        Method::Auto,
        Method::Disc,
        Method::Foster,
        Method::Chan,
        Method::Patera,
        Method::Alfano,
        Method::Alfriend,
        Method::Square,
        Method::Nc2d,
        Method::Nc3d,
        Method::MonteCarlo,
        Method::BoxLinear,
        Method::BoxNonLinear,
    ];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        self.names().0
    }

    /// The name for a CDM's `COLLISION_PROBABILITY_METHOD`, registered where there is one.
    pub fn ccsds_name(self) -> &'static str {
        self.names().1
    }

    fn names(self) -> (&'static str, &'static str) {
        match self {
            Method::Auto => ("auto", "AUTO"),
            Method::Disc => ("2d", "FOSTER-1992"),
            Method::Foster => ("foster", "FOSTER-1992"),
            Method::Chan => ("chan", "CHAN-1997"),
            Method::Patera => ("patera", "PATERA-2005"),
            Method::Alfano => ("alfano", "ALFANO-2005"),
            Method::Alfriend => ("alfriend", "ALFRIEND-1999"),
            Method::Square => ("square", "SQUARE-2D"),
            Method::Nc2d => ("2d-nc", "HALL-2021"),
            Method::Nc3d => ("3d-nc", "HALL-2021"),
            Method::MonteCarlo => ("monte-carlo", "MONTE-CARLO"),
            Method::BoxLinear => ("box-2d", "BOX-2D"),
            Method::BoxNonLinear => ("box-3d", "BOX-3D"),
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl From<Method> for &'static str {
    fn from(method: Method) -> Self {
        method.name()
    }
}

/// A name that stands for no [`Method`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown method {0:?}: choose one of {names}", names = method_names())]
pub struct UnknownMethod(String);

fn method_names() -> String {
    Method::ALL.iter().map(|method| method.name()).collect::<Vec<_>>().join(", ")
}

impl FromStr for Method {
    type Err = UnknownMethod;

    /// Reads a command-line or registered name, in any case.
    fn from_str(text: &str) -> Result<Method, UnknownMethod> {
        let name = text.trim().to_ascii_lowercase().replace(['_', ' '], "-");
        let named = |method: &Method| {
            method.name() == name || method.ccsds_name().eq_ignore_ascii_case(&name)
        };
        match name.as_str() {
            "hall" | "hall-2021" => Ok(Method::Nc3d),
            "chan-2003" => Ok(Method::Chan),
            "patera-2001" | "patera-2003" => Ok(Method::Patera),
            "mc" => Ok(Method::MonteCarlo),
            _ => Method::ALL
                .iter()
                .copied()
                .find(named)
                .ok_or_else(|| UnknownMethod(text.to_owned())),
        }
    }
}

impl TryFrom<String> for Method {
    type Error = UnknownMethod;

    fn try_from(text: String) -> Result<Method, UnknownMethod> {
        text.parse()
    }
}

/// How an [`Encounter`](crate::Encounter) is assessed.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[must_use]
pub struct Options {
    pub(crate) method: Method,
    pub(crate) window_s: Option<f64>,
    pub(crate) seed: u64,
    pub(crate) trials: Option<u64>,
    pub(crate) density_correction: bool,
}

impl Options {
    /// [`Method::Auto`], over the encounter's own span, with no density correction.
    pub fn new() -> Options {
        Options::default()
    }

    /// Sets the method.
    pub fn method(self, method: Method) -> Options {
        Options { method, ..self }
    }

    /// Counts collisions only within this many seconds of TCA.
    pub fn window_s(self, window_s: impl Into<Option<f64>>) -> Options {
        Options { window_s: window_s.into(), ..self }
    }

    /// Seeds Monte Carlo. One seed gives one answer on any number of threads.
    pub fn seed(self, seed: u64) -> Options {
        Options { seed, ..self }
    }

    /// Fixes the number of Monte Carlo trials, which otherwise grows until enough of them hit.
    pub fn trials(self, trials: impl Into<Option<u64>>) -> Options {
        Options { trials: trials.into(), ..self }
    }

    /// Removes the atmospheric density error that both covariances share (Casali et al. 2018).
    pub fn density_correction(self, density_correction: bool) -> Options {
        Options { density_correction, ..self }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_name_reads_back_in_any_case() {
        for &method in Method::ALL {
            assert_eq!(method.name().to_uppercase().parse(), Ok(method));
            let registered: Method = method.ccsds_name().parse().unwrap();
            assert_eq!(registered.ccsds_name(), method.ccsds_name());
        }
    }

    #[test]
    fn an_unknown_name_lists_the_known() {
        let error = "simpson".parse::<Method>().unwrap_err().to_string();
        assert!(error.contains("\"simpson\"") && error.contains("3d-nc"), "{error}");
    }
}
