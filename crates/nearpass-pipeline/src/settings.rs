//! Everything but the messages that shapes a result.

use nearpass_frames::Earth;
use nearpass_risk::{Options, Policy};
use nearpass_screen::{Filter, Volume};

use crate::Objects;

/// Everything but the messages that shapes a result. Start from the default and set its fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// Leap seconds and the Earth's orientation. Inputs must be read with the same.
    pub earth: Earth,
    /// What orbit messages do not say of their objects.
    pub objects: Objects,
    /// The volume around each object that has none of its own. The default depends on its regime.
    pub volume: Option<Volume>,
    /// The combined hard-body radius of every pair.
    pub hbr_m: Option<f64>,
    /// If there are any, only these objects have a volume.
    pub primaries: Vec<String>,
    /// What turns an assessment into a verdict.
    pub policy: Policy,
    /// How the probability is computed.
    pub options: Options,
    /// The `ORIGINATOR` of the CDMs.
    pub originator: String,
    /// The degree and order of the gravity field in which an OPM is propagated.
    pub gravity_degree: u32,
    /// How far to either side of its epoch an element set covers.
    pub element_set_cover_days: f64,
    /// How far to either side of its epoch an OPM covers.
    pub state_cover_days: f64,
    /// Filters with another pad than their default, or with `None` to switch them off.
    pub filter_pads_m: Vec<(Filter, Option<f64>)>,
    /// The filters' step, if not their default.
    pub step_s: Option<u32>,
    /// Drops an approach whose probability is shown to be lower.
    pub min_pc: Option<f64>,
    /// Drops an approach whose maximum probability is lower.
    pub min_max_pc: Option<f64>,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            earth: Earth::embedded(),
            objects: Objects::default(),
            volume: None,
            hbr_m: None,
            primaries: Vec::new(),
            policy: Policy::default(),
            options: Options::new(),
            originator: "NEARPASS".into(),
            gravity_degree: nearpass_orbit::DEFAULT_GRAVITY_DEGREE,
            element_set_cover_days: 90.0,
            state_cover_days: 30.0,
            filter_pads_m: Vec::new(),
            step_s: None,
            min_pc: None,
            min_max_pc: None,
        }
    }
}
