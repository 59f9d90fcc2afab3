//! Conjunctions from CDMs, whoever made them.

use std::sync::Arc;

use ccsds_messages::Cdm;
use ccsds_messages::cdm::Object;
use nearpass_frames::State;

use crate::conjunction::{Origin, Profile};
use crate::enclosure::Enclosure;
use crate::identity::{Names, Registry, normalise};
use crate::source::{self, SourceError};
use crate::{Conjunction, Party, Settings, keys};

/// Computes the risk of CDMs afresh, from their states and covariances.
#[derive(Clone, Debug)]
pub struct Assessor {
    settings: Arc<Settings>,
}

impl Assessor {
    /// An assessor with the radius, objects, method and policy of these settings.
    pub fn new(settings: &Settings) -> Assessor {
        Assessor { settings: Arc::new(settings.clone()) }
    }

    /// The conjunction that a CDM reports. Its own [`Conjunction::cdm`] names this one as its source.
    ///
    /// # Errors
    /// If the CDM's states cannot be placed around the Earth.
    pub fn assess(&self, cdm: &Cdm) -> Result<Conjunction, SourceError> {
        let (tca, states) = source::cdm_states(cdm, &self.settings.earth)?;
        let parties = [0, 1].map(|side| self.party(cdm, &cdm.objects[side], states[side]));
        Ok(Conjunction::new(tca, parties, Origin::Reported(Box::new(cdm.clone())), &self.settings))
    }

    /// Whether assessing a CDM again could start a loop: it is ours, or is already some nearpass's
    /// answer to another.
    pub fn is_own(&self, cdm: &Cdm) -> bool {
        let software = cdm.annotation(keys::SOFTWARE);
        let letters =
            |text: &str| normalise(text).replace(|c: char| !c.is_ascii_alphanumeric(), "");
        software.is_some_and(|software| normalise(&software.value).starts_with("NEARPASS"))
            && (letters(&cdm.header.originator) == letters(&self.settings.originator)
                || cdm.annotation(keys::SOURCE_CDM).is_some())
    }

    fn party(&self, cdm: &Cdm, object: &Object, state: State) -> Party {
        let names = Names::in_cdm(&cdm.header.originator, &object.metadata);
        let identity = Registry::alone(&names, &self.settings.objects);
        let profile = Profile::new(identity.id, identity.keys, &self.settings);
        let quality = object.annotation(keys::DATA_QUALITY).unwrap_or_default().value;
        Party {
            object_type: object.metadata.object_type,
            maneuverable: object.metadata.maneuverable,
            mass_kg: object.additional.mass_kg,
            mass_sigma_kg: object.annotation(keys::MASS_SIGMA).and_then(|sigma| sigma.number()),
            enclosure: Enclosure::of(object),
            covariance: Some(Box::new(object.covariance.clone())),
            density_sensitivity: object.density_sensitivity(),
            cautions: quality.split_whitespace().map(str::to_lowercase).collect(),
            ..Party::new(Arc::new(profile), object.metadata.object_name.as_str().into(), state)
        }
    }
}
