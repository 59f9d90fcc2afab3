//! One of the two objects of a conjunction.

use std::sync::Arc;

use ccsds_messages::cdm::{Covariance, DensitySensitivity, Maneuverable, ObjectType};
use nalgebra::Matrix6;
use nearpass_frames::{LocalFrame, State};
use nearpass_risk::{Body, Mass};

use crate::enclosure::Enclosure;
use crate::objects::Listing;
use crate::{Key, Settings};

/// What holds for an object in all its conjunctions.
#[derive(Debug)]
pub(crate) struct Profile {
    pub(crate) id: String,
    pub(crate) keys: Vec<Key>,
    pub(crate) listing: Option<Arc<Listing>>,
    policy: Option<String>,
}

impl Profile {
    pub(crate) fn new(id: String, keys: Vec<Key>, settings: &Settings) -> Profile {
        let listing = settings.objects.find(&keys).cloned();
        let by_policy_file = || {
            let by_key = |key: &Key| settings.policy.name_for(&key.text());
            settings.policy.name_for(&id).or_else(|| keys.iter().find_map(by_key)).map(Into::into)
        };
        let listed = listing.as_ref().and_then(|listing| listing.policy.clone());
        Profile { policy: listed.or_else(by_policy_file), id, keys, listing }
    }
}

/// One of the two objects of a [`Conjunction`](crate::Conjunction), at its closest approach.
#[derive(Clone, Debug)]
pub struct Party {
    pub(crate) profile: Arc<Profile>,
    pub(crate) name: Arc<str>,
    pub(crate) object_type: Option<ObjectType>,
    pub(crate) maneuverable: Maneuverable,
    pub(crate) mass_kg: Option<f64>,
    pub(crate) mass_sigma_kg: Option<f64>,
    pub(crate) enclosure: Option<Enclosure>,
    pub(crate) state: State,
    /// On its own RTN axes, so that what is assessed is what the CDM prints.
    pub(crate) covariance: Option<Box<Covariance>>,
    pub(crate) density_sensitivity: Option<DensitySensitivity>,
    pub(crate) cautions: Vec<String>,
}

impl Party {
    /// An object of which nothing but its state is known yet.
    pub(crate) fn new(profile: Arc<Profile>, name: Arc<str>, state: State) -> Party {
        Party {
            profile,
            name,
            object_type: None,
            maneuverable: Maneuverable::NotAvailable,
            mass_kg: None,
            mass_sigma_kg: None,
            enclosure: None,
            state,
            covariance: None,
            density_sensitivity: None,
            cautions: Vec::new(),
        }
    }

    /// Lets the objects file overrule the message, and forgets what only stands for "unknown".
    pub(super) fn completed(mut self) -> Party {
        if let Some(listing) = &self.profile.listing {
            self.name = listing.name.clone().unwrap_or(self.name);
            self.object_type = listing.object_type.or(self.object_type);
            self.maneuverable = listing.maneuverable.unwrap_or(self.maneuverable);
            self.enclosure = listing.enclosure.or(self.enclosure);
            if listing.mass_kg.is_some() {
                (self.mass_kg, self.mass_sigma_kg) = (listing.mass_kg, listing.mass_sigma_kg);
            }
        }
        self.mass_kg = self.mass_kg.filter(|&mass_kg| mass_kg > 0.0);
        self.covariance = self.covariance.filter(|covariance| {
            let is_finite = covariance.terms_m.iter().all(|term| term.is_finite());
            is_finite && !covariance.is_zero() && !covariance.is_placeholder()
        });
        self
    }

    /// Its name in results: the catalogue number where known.
    pub fn id(&self) -> &str {
        &self.profile.id
    }

    /// Everything that identifies it, sorted.
    pub fn keys(&self) -> &[Key] {
        &self.profile.keys
    }

    /// Its name for people.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its state in GCRF.
    pub fn state(&self) -> State {
        self.state
    }

    /// Its covariance in GCRF, if that is known.
    pub fn covariance(&self) -> Option<Matrix6<f64>> {
        Some(self.state.local_to_gcrf(LocalFrame::Rtn).covariance(&self.covariance_rtn()?))
    }

    /// Its covariance on its own radial, in-track and cross-track axes, if that is known.
    pub fn covariance_rtn(&self) -> Option<Matrix6<f64>> {
        self.covariance.as_ref().map(|covariance| covariance.matrix_m().into())
    }

    /// Whether it can manoeuvre, if that is known.
    pub fn can_manoeuvre(&self) -> Option<bool> {
        match self.maneuverable {
            Maneuverable::Yes => Some(true),
            Maneuverable::No => Some(false),
            _ => None,
        }
    }

    /// Its mass, if that is known.
    pub fn mass_kg(&self) -> Option<f64> {
        self.mass_kg
    }

    /// The name of the policy that it has of its own.
    pub fn policy(&self) -> Option<&str> {
        self.profile.policy.as_deref()
    }

    /// Why its orbit should be trusted less than the numbers say, by the names of
    /// [`Caution`](crate::source::Caution).
    pub fn cautions(&self) -> &[String] {
        &self.cautions
    }

    /// All of it that bears on the risk.
    pub fn body(&self) -> Body {
        let mass = self.mass_kg.and_then(|mass_kg| match self.mass_sigma_kg {
            Some(sigma_kg) => Mass::uncertain(mass_kg, sigma_kg).ok(),
            None => Mass::exact(mass_kg).ok(),
        });
        let mut body = Body::new(self.state.position_m, self.state.velocity_m_s).mass(mass);
        if let Some(enclosure) = &self.enclosure {
            body = enclosure.around(body);
        }
        if let Some(covariance) = self.covariance_rtn() {
            body = body.covariance_rtn(covariance);
        }
        if let Some(DensitySensitivity { sigma, position_m, velocity_m_s }) =
            self.density_sensitivity
        {
            body = body.density_sensitivity_rtn(sigma, position_m.into(), velocity_m_s.into());
        }
        body
    }
}
