//! The settings that shape the results.

use std::path::PathBuf;

use nearpass_pipeline::Settings;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::json;

/// What is screened, and how. The four files are read again whenever they change.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ScreeningConfig {
    /// The screening volume, as for `nearpass screen --volume`.
    pub volume: Option<String>,
    /// Every pair's combined hard-body radius, in metres.
    pub hbr_m: Option<f64>,
    /// Screen only these objects, against all. If this is empty, all are screened against all.
    pub primaries: Vec<String>,
    /// A CSV file of what orbit messages lack, as for `nearpass screen --objects`.
    pub objects_file: Option<PathBuf>,
    /// The policy that gives verdicts, as for `nearpass assess --policy`.
    pub policy_file: Option<PathBuf>,
    /// The IERS file `finals2000A`, to renew the embedded Earth orientation.
    pub eop_file: Option<PathBuf>,
    /// The IERS file `Leap_Second.dat`, to renew the embedded leap seconds.
    pub leap_seconds_file: Option<PathBuf>,
    /// The probability method, as for `nearpass assess --method`.
    pub method: String,
    /// Whether to remove the density error that both covariances share, where a CDM gives it.
    pub density_correction: bool,
    /// Drop approaches whose probability is shown to be lower.
    pub min_pc: Option<f64>,
    /// The degree of the gravity field in which an OPM is propagated.
    pub gravity_degree: u32,
    /// For how many days to either side of its epoch an element set is used.
    pub element_set_cover_days: f64,
    /// The same for an OPM.
    pub state_cover_days: f64,
    /// The `ORIGINATOR` of the CDMs.
    pub originator: String,
    /// How CDMs are written.
    pub cdm_format: CdmFormat,
    /// The length of the screening period, in days.
    pub horizon_days: f64,
    /// How often the period moves forward, in hours.
    pub interval_hours: f64,
    /// The length of the slices that a catalogue run is cut into, in hours.
    pub slice_hours: f64,
    /// How often a worker may die over one input before that is set aside.
    pub attempts: u32,
    /// The UTC time at which the daemon's clock starts, to replay past data.
    pub now: Option<String>,
}

impl Default for ScreeningConfig {
    fn default() -> ScreeningConfig {
        let settings = Settings::default();
        ScreeningConfig {
            volume: None,
            hbr_m: None,
            primaries: Vec::new(),
            objects_file: None,
            policy_file: None,
            eop_file: None,
            leap_seconds_file: None,
            method: "auto".to_owned(),
            density_correction: false,
            min_pc: None,
            gravity_degree: settings.gravity_degree,
            element_set_cover_days: settings.element_set_cover_days,
            state_cover_days: settings.state_cover_days,
            originator: settings.originator,
            cdm_format: CdmFormat::Kvn,
            horizon_days: 7.0,
            interval_hours: 6.0,
            slice_hours: 6.0,
            attempts: 25,
            now: None,
        }
    }
}

impl ScreeningConfig {
    /// The keys that can change a CDM, as text. A file counts by its content, not by its name.
    pub(crate) fn what_shapes_results(&self) -> String {
        let ScreeningConfig {
            volume, hbr_m, primaries, method, density_correction, min_pc, ..
        } = self;
        let orbits = (self.gravity_degree, self.element_set_cover_days, self.state_cover_days);
        let cdms = (&self.originator, env!("CARGO_PKG_VERSION"));
        json!([volume, hbr_m, primaries, method, density_correction, min_pc, orbits, cdms])
            .to_string()
    }
}

/// How CDMs are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum CdmFormat {
    /// Keyword = value.
    Kvn,
    /// XML.
    Xml,
}
