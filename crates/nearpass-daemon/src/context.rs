//! The pipeline's settings, made from the configuration and the files that it names.

use std::fmt::Display;
use std::fs;
use std::path::Path;
use std::time::SystemTime;

use ccsds_messages::WriteError;
use nearpass_frames::{Earth, Instant};
use nearpass_pipeline::{Conjunction, Objects, Party, Settings};
use nearpass_risk::{Options, Policy};
use nearpass_store::Event;

use crate::bus::message::clip;
use crate::config::{CdmFormat, ConfigError, ScreeningConfig, read_bytes, read_file};
use crate::digest::id_of;
use crate::events::Found;

/// The database indexes an object's id, and limits the length of what it indexes.
const LONGEST_ID: usize = 500;

/// It never changes: when a file does, another takes its place.
pub(crate) struct Context {
    pub(crate) settings: Settings,
    /// Differs whenever the results might.
    pub(crate) digest: String,
    pub(crate) files: FileStamps,
    format: CdmFormat,
}

/// The time and length of each file.
#[derive(Clone, PartialEq)]
pub(crate) struct FileStamps([Option<(SystemTime, u64)>; 4]);

impl FileStamps {
    pub(crate) fn of(config: &ScreeningConfig) -> FileStamps {
        FileStamps(files(config).map(|path| {
            let metadata = fs::metadata(path?).ok()?;
            Some((metadata.modified().ok()?, metadata.len()))
        }))
    }
}

fn files(config: &ScreeningConfig) -> [Option<&Path>; 4] {
    [&config.objects_file, &config.policy_file, &config.eop_file, &config.leap_seconds_file]
        .map(Option::as_deref)
}

impl Context {
    pub(crate) fn load(config: &ScreeningConfig) -> Result<Context, ConfigError> {
        let stamps = FileStamps::of(config);
        let [objects, policy, eop, leap_seconds] =
            files(config).map(|path| path.map(read_bytes).transpose());
        let (objects, policy, eop, leap_seconds) = (objects?, policy?, eop?, leap_seconds?);
        let mut settings = plain_settings(config)?;
        if eop.is_some() || leap_seconds.is_some() {
            let earth = Earth::from_iers(eop.as_deref(), leap_seconds.as_deref());
            settings.earth = earth.map_err(at("the IERS files"))?;
        }
        if let Some(path) = &config.policy_file {
            settings.policy = Policy::from_toml(&read_file(path)?).map_err(in_file(path))?;
        }
        if let Some((path, bytes)) = config.objects_file.as_ref().zip(objects.as_ref()) {
            settings.objects = Objects::from_csv(bytes, &settings.policy).map_err(in_file(path))?;
            for warning in settings.objects.warnings() {
                tracing::warn!("the objects file: {warning}");
            }
        }
        let contents = [objects, policy, eop, leap_seconds].map(Option::unwrap_or_default);
        let digest = id_of(contents.into_iter().chain([config.what_shapes_results().into_bytes()]));
        Ok(Context { settings, digest, files: stamps, format: config.cdm_format })
    }

    pub(crate) fn earth(&self) -> &Earth {
        &self.settings.earth
    }

    pub(crate) fn utc(&self, ns: i64) -> String {
        self.earth().format_utc(Instant::from_nanos(ns), 3)
    }

    /// A conjunction's CDM and event.
    pub(crate) fn found(
        &self,
        conjunction: &Conjunction,
        revision: i64,
        created: Instant,
    ) -> Result<Found, WriteError> {
        let (cdm, row) = (conjunction.cdm(created)?, conjunction.row());
        let body = match self.format {
            CdmFormat::Kvn => cdm.to_kvn()?,
            CdmFormat::Xml => cdm.to_xml()?,
        };
        let keys = |party: &Party| party.keys().iter().map(ToString::to_string).collect();
        let [keys1, keys2] = conjunction.parties().each_ref().map(keys);
        let event = Event {
            reassessed: conjunction.orbits().is_none(),
            object1: stored_id(&row.object1),
            object2: stored_id(&row.object2),
            name1: row.name1,
            name2: row.name2,
            keys1,
            keys2,
            tca_ns: conjunction.tca().as_nanos(),
            tca: row.tca,
            miss_distance_m: row.miss_distance_m,
            relative_speed_m_s: row.relative_speed_m_s,
            pc: row.pc,
            max_pc: row.max_pc,
            verdict: row.verdict.to_string(),
            message_id: cdm.header.message_id,
            revision,
            ..Event::default()
        };
        Ok(Found { event, body })
    }
}

pub(crate) fn stored_id(id: &str) -> String {
    clip(id, LONGEST_ID).to_owned()
}

fn plain_settings(config: &ScreeningConfig) -> Result<Settings, ConfigError> {
    let mut settings = Settings::default();
    let volume = config.volume.as_deref().map(str::parse).transpose();
    settings.volume = volume.map_err(at("screening.volume"))?;
    let method = config.method.parse().map_err(at("screening.method"))?;
    settings.options = Options::new().method(method).density_correction(config.density_correction);
    settings.hbr_m = config.hbr_m;
    settings.min_pc = config.min_pc;
    settings.primaries.clone_from(&config.primaries);
    settings.originator.clone_from(&config.originator);
    settings.gravity_degree = config.gravity_degree;
    settings.element_set_cover_days = config.element_set_cover_days;
    settings.state_cover_days = config.state_cover_days;
    Ok(settings)
}

fn at<E: Display>(place: &str) -> impl FnOnce(E) -> ConfigError {
    move |cause| ConfigError::value(place, cause)
}

fn in_file<E: Display>(path: &Path) -> impl FnOnce(E) -> ConfigError {
    move |cause| ConfigError::value(path.display(), cause)
}
