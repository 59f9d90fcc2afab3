//! A conjunction as a CDM that says how it was made.

mod file_name;
pub mod keys;
mod reissued;
mod risk;
mod screened;

use std::fmt::Display;

use ccsds_messages::cdm::{
    Annotation, Covariance, CovarianceMethod, Header, Object, RelativeData, StateVector,
};
use ccsds_messages::{Cdm, Epoch, WriteError};
use nalgebra::Vector3;
use nearpass_frames::{Earth, Instant, LocalFrame, TimeScale};
use sha2::{Digest, Sha256};

pub use file_name::file_stem;

use crate::conjunction::Origin;
use crate::enclosure::Enclosure;
use crate::orbit::shorten;
use crate::source::{self, Caution};
use crate::{Conjunction, Party};

const SOFTWARE: &str = concat!("nearpass ", env!("CARGO_PKG_VERSION"));

pub(crate) fn compose(conjunction: &Conjunction, created: Instant) -> Result<Cdm, WriteError> {
    let (settings, parties) = (&conjunction.settings, conjunction.parties());
    // The id and the creation date stay fixed until the rest is hashed.
    let mut header = Header::new(&settings.originator, "0", Epoch::default());
    header.comments.say(keys::SOFTWARE, SOFTWARE);
    let mut cdm = Cdm::new(header, relative_motion(conjunction), Default::default());
    risk::describe(conjunction, &mut cdm.relative);
    match &conjunction.origin {
        Origin::Screened(origin) => screened::describe(conjunction, origin, &mut cdm),
        Origin::Reported(source) => reissued::describe(source, &mut cdm),
    }
    for (party, object) in parties.iter().zip(&mut cdm.objects) {
        describe_party(party, object);
    }
    for caution in Caution::of_earth(conjunction.tca(), &settings.earth) {
        cdm.relative.comments.say(keys::CAUTION, caution);
    }
    cdm.header.message_for = Some(cdm.objects[0].metadata.object_name.clone());
    cdm.header.message_id = format!("{:032X}", shorten(Sha256::new_with_prefix(cdm.to_kvn()?)));
    cdm.header.creation_date = Some(utc(created, &settings.earth));
    Ok(cdm)
}

pub(crate) fn says_yes(cdm: &Cdm, key: &str) -> bool {
    cdm.annotation(key).is_some_and(|annotation| annotation.value.eq_ignore_ascii_case("YES"))
}

fn relative_motion(conjunction: &Conjunction) -> RelativeData {
    let [first, second] = conjunction.parties().each_ref().map(Party::state);
    let axes = first.axes(LocalFrame::Rtn);
    let on_axes = |vector: Vector3<f64>| Some(axes.tr_mul(&vector).map(thousandths).into());
    let tca = utc(conjunction.tca(), &conjunction.settings.earth);
    let mut relative = RelativeData::new(tca, thousandths(conjunction.miss_distance_m()));
    relative.relative_speed_m_s = Some(thousandths(conjunction.relative_speed_m_s()));
    relative.relative_position_m = on_axes(second.position_m - first.position_m);
    relative.relative_velocity_m_s = on_axes(second.velocity_m_s - first.velocity_m_s);
    relative
}

/// Everything that the risk was computed from, at full precision, so that the CDM reproduces it.
fn describe_party(party: &Party, object: &mut Object) {
    let [position_km, velocity_km_s] =
        [party.state.position_m, party.state.velocity_m_s].map(|vector| (vector / 1e3).into());
    object.state = StateVector { position_km, velocity_km_s, ..object.state.clone() };
    match &party.covariance {
        Some(covariance) => object.covariance = (**covariance).clone(),
        None => {
            object.covariance = Covariance::placeholder();
            object.metadata.covariance_method = CovarianceMethod::Default;
        }
    }
    object.additional.mass_kg = party.mass_kg;
    let comments = &mut object.additional.comments;
    let ours = [keys::MASS_SIGMA, keys::BOX_EDGES, keys::BOX_ATTITUDE];
    comments.retain(|comment| !is_about(comment, &ours));
    if let Some(sigma_kg) = party.mass_sigma_kg {
        comments.measure(keys::MASS_SIGMA, sigma_kg, "kg");
    }
    if let Some(Enclosure { edges_m: [length, width, height], attitude_deg }) = party.enclosure {
        comments.measure(keys::BOX_EDGES, format_args!("{length} {width} {height}"), "m");
        if let Some([yaw, pitch, roll]) = attitude_deg {
            comments.measure(keys::BOX_ATTITUDE, format_args!("{yaw} {pitch} {roll}"), "deg");
        }
    }
    let metadata = &mut object.metadata;
    metadata.object_name = if party.name.is_empty() { party.id() } else { party.name() }.into();
    metadata.object_type = party.object_type;
    metadata.maneuverable = party.maneuverable;
    metadata.ref_frame = "GCRF".into();
    if let Some(listing) = &party.profile.listing {
        for (field, listed) in [
            (&mut metadata.operator_organization, &listing.operator),
            (&mut metadata.operator_contact_position, &listing.contact),
            (&mut metadata.operator_phone, &listing.phone),
            (&mut metadata.operator_email, &listing.email),
        ] {
            *field = listed.clone().or(field.take());
        }
    }
}

/// UTC to the microsecond.
fn utc(at: Instant, earth: &Earth) -> Epoch {
    let rounded = at.as_nanos().saturating_add(500).div_euclid(1_000).saturating_mul(1_000);
    source::epoch(Instant::from_nanos(rounded), TimeScale::Utc, earth)
}

fn thousandths(value: f64) -> f64 {
    // Adding zero turns a negative zero, which the standard forbids, into a plain one.
    (value * 1e3).round() / 1e3 + 0.0
}

fn is_about(comment: &str, keys: &[&str]) -> bool {
    Annotation::parse(comment).is_some_and(|annotation| keys.iter().any(|key| annotation.is(key)))
}

/// A block's comments, to which annotations are added.
trait Comments {
    fn say(&mut self, key: &str, value: impl Display);

    fn measure(&mut self, key: &str, value: impl Display, unit: &str) {
        self.say(key, format_args!("{value} [{unit}]"));
    }

    fn flag(&mut self, key: &str, holds: bool) {
        self.say(key, if holds { "YES" } else { "NO" });
    }
}

impl Comments for Vec<String> {
    fn say(&mut self, key: &str, value: impl Display) {
        self.push(Annotation::new(key, value).to_string());
    }
}
