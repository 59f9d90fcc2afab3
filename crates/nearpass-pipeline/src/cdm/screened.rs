//! What a CDM says of the screening and of the orbits behind it.

use ccsds_messages::Cdm;
use ccsds_messages::cdm::{
    Object, ObjectMetadata, RelativeData, ScreenVolumeFrame, ScreenVolumeShape,
};
use nearpass_screen::{Axes, Shape, Volume};

use super::{Comments, keys, utc};
use crate::conjunction::Screened;
use crate::identity::OWN_CATALOGUE;
use crate::{Conjunction, Key, Orbit, Party};

pub(super) fn describe(conjunction: &Conjunction, origin: &Screened, cdm: &mut Cdm) {
    let (settings, relative) = (&conjunction.settings, &mut cdm.relative);
    let time = |at| Some(utc(at, &settings.earth));
    relative.start_screen_period = time(origin.period.start);
    relative.stop_screen_period = time(origin.period.stop);
    relative.screen_entry_time = time(origin.pass.start);
    relative.screen_exit_time = time(origin.pass.stop);
    relative.comments.say(keys::SCREENING_METHOD, &origin.method);
    if let Some((owner, volume)) = origin.volume {
        describe_volume(owner, volume, relative);
    }
    let thresholds = [("probability", settings.min_pc), ("maximum", settings.min_max_pc)];
    for (quantity, least) in thresholds.into_iter().filter_map(|(name, pc)| Some((name, pc?))) {
        relative.comments.say(keys::SCREENING_THRESHOLD, format_args!("{quantity} {least:e}"));
    }
    relative.comments.flag(keys::AT_EDGE, origin.at_edge);
    if origin.co_located {
        relative.comments.flag(keys::CO_LOCATED, true);
    }
    for ((party, orbit), object) in
        conjunction.parties().iter().zip(&origin.orbits).zip(&mut cdm.objects)
    {
        object.metadata = identify(party, orbit);
        describe_orbit(conjunction, party, orbit, object);
    }
}

/// The standard knows only ellipsoids and boxes, so a puck is given as the box around it.
fn describe_volume(owner: usize, volume: Volume, relative: &mut RelativeData) {
    relative.screen_volume_frame = Some(match volume.axes() {
        Axes::Tvn => ScreenVolumeFrame::Tvn,
        _ => ScreenVolumeFrame::Rtn,
    });
    relative.screen_volume_shape = Some(match volume.shape() {
        Shape::Sphere | Shape::Ellipsoid => ScreenVolumeShape::Ellipsoid,
        _ => ScreenVolumeShape::Box,
    });
    relative.screen_volume_m = Some(volume.half_extents_m());
    let text = format!("{volume} around OBJECT{}", owner + 1);
    relative.comments.say(keys::SCREENING_VOLUME, text);
}

fn identify(party: &Party, orbit: &Orbit) -> ObjectMetadata {
    let designator = party.keys().iter().find(|key| matches!(key, Key::Designator(_)));
    let designator = designator.map_or_else(|| "UNKNOWN".to_owned(), Key::text);
    let mut metadata = ObjectMetadata::new(party.id(), party.name(), designator, "GCRF");
    match party.keys().first() {
        Some(Key::Catalogue(number)) => metadata.object_designator = format!("{number:05}"),
        Some(Key::Designator(_)) => metadata.catalog_name = "COSPAR".into(),
        _ => metadata.catalog_name = OWN_CATALOGUE.into(),
    }
    if orbit.is_operators() {
        let by_hash = || format!("{}-{}", orbit.kind(), orbit.id());
        metadata.ephemeris_name = orbit.facts.message_id.clone().unwrap_or_else(by_hash);
    }
    metadata
}

fn describe_orbit(conjunction: &Conjunction, party: &Party, orbit: &Orbit, object: &mut Object) {
    let (settings, tca) = (&conjunction.settings, conjunction.tca());
    let dated = match orbit.facts.creation_date {
        Some(date) => format!("created {date}"),
        None => format!("epoch {}", settings.earth.format_utc(orbit.epoch(), 6)),
    };
    let from = match orbit.facts.names.originator.as_str() {
        originator if originator.is_empty() || !orbit.is_operators() => String::new(),
        originator => format!(" from {originator}"),
    };
    let message = format!("{}{from}, {dated}, hash {}", orbit.kind(), orbit.id());
    object.metadata.comments.say(keys::SOURCE_MESSAGE, message);
    orbit.facts.motion.describe(settings.gravity_degree, tca, &settings.earth).annotate(object);
    if !party.cautions().is_empty() {
        object.metadata.comments.say(keys::DATA_QUALITY, party.cautions().join(" "));
    }
}
