//! What a CDM keeps of the one that it assesses again.

use ccsds_messages::Cdm;
use ccsds_messages::cdm::Object;

use super::{Comments, is_about, keys};

pub(super) fn describe(source: &Cdm, cdm: &mut Cdm) {
    let (theirs, ours) = (&source.relative, &mut cdm.relative);
    ours.start_screen_period = theirs.start_screen_period;
    ours.stop_screen_period = theirs.stop_screen_period;
    ours.screen_volume_frame = theirs.screen_volume_frame;
    ours.screen_volume_shape = theirs.screen_volume_shape;
    ours.screen_volume_m = theirs.screen_volume_m;
    ours.screen_entry_time = theirs.screen_entry_time;
    ours.screen_exit_time = theirs.screen_exit_time;

    let header = &source.header;
    let created = header.creation_date.map(|date| format!(", created {date}")).unwrap_or_default();
    let name = format!("{} from {}{created}", header.message_id, header.originator);
    ours.comments.say(keys::SOURCE_CDM, name);
    if let Some(pc) = theirs.collision_probability {
        let method = theirs.collision_probability_method.as_deref().unwrap_or("no method named");
        ours.comments.say(keys::SOURCE_PC, format_args!("{pc:e}, {method}"));
    }
    ours.comments.say(keys::SCREENING_METHOD, "none: the approach is that of the source CDM");
    for key in [keys::AT_EDGE, keys::CO_LOCATED] {
        if super::says_yes(source, key) {
            ours.comments.flag(key, true);
        }
    }

    // Their remarks on the pair are quoted, so that none is taken for ours.
    let extras = source.extras.iter().map(ToString::to_string);
    let mut quoted: Vec<String> =
        header.comments.iter().chain(&theirs.comments).cloned().chain(extras).collect();
    cdm.objects = source.objects.clone();
    for object in &mut cdm.objects {
        let comments = &mut object.metadata.comments;
        quoted.extend(comments.extract_if(.., |text| is_about(text, &["HBR", "EFFECTIVE_HBR"])));
        note_frame(object);
    }
    for comment in quoted.iter().filter(|comment| !comment.trim().is_empty()) {
        cdm.relative.comments.say(keys::SOURCE_COMMENT, comment.trim());
    }
}

fn note_frame(object: &mut Object) {
    if object.annotation(keys::SOURCE_FRAME).is_none() {
        let metadata = &mut object.metadata;
        metadata.comments.say(keys::SOURCE_FRAME, &metadata.ref_frame);
    }
}
