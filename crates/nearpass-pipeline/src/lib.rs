//! Orbit messages in, annotated Conjunction Data Messages out. It does no I/O and reads no clock.
//!
//! An [`Input`] holds [`Orbit`]s. A [`Population`] joins them into objects and chooses each one's
//! current orbit, and its [`Screening`] finds every [`Conjunction`]. An [`Assessor`] makes a
//! conjunction from another provider's CDM instead.
//!
//! ```
//! use nearpass_frames::Instant;
//! use nearpass_pipeline::{Input, Period, Population, Settings};
//!
//! fn cdms(files: &[&[u8]], now: Instant) -> Result<Vec<String>, Box<dyn std::error::Error>> {
//!     let settings = Settings::default();
//!     let mut orbits = Vec::new();
//!     for bytes in files {
//!         orbits.extend(Input::read(bytes, None, &settings.earth, now)?.orbits);
//!     }
//!     let period = Period::default().resolve(&orbits)?;
//!     let (conjunctions, _) = Population::new(orbits, &settings, period).screening().collect();
//!     conjunctions.iter().map(|found| Ok(found.cdm(now)?.to_kvn()?)).collect()
//! }
//! ```

mod assessor;
mod cdm;
mod conjunction;
mod enclosure;
mod identity;
mod input;
mod objects;
mod orbit;
mod period;
mod population;
mod radius;
mod row;
mod screening;
mod settings;
pub mod source;

pub use assessor::Assessor;
pub use cdm::{file_stem, keys};
pub use conjunction::{Conjunction, Party};
pub use identity::Key;
pub use input::{Input, RULES, Refusal};
pub use objects::{Objects, ObjectsError};
pub use orbit::{Orbit, OrbitId, OrbitKind};
pub use period::{Period, PeriodError};
pub use population::{Member, Population};
pub use row::Row;
pub use screening::{Screening, Summary, Unscreened, VolumeScore, threshold_shortfall_m};
pub use settings::Settings;

const DAY_S: f64 = 86_400.0;
