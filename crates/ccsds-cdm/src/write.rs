//! Writes a CDM as KVN or XML.

use ccsds_syntax::codec::{Quoted, Writer};
use ccsds_syntax::odm::blocks::UNDATED;

use crate::keywords::{
    ADDITIONAL, COVARIANCE, FRAMES, HEADER, METADATA, OBJECTS, OD, RELATIVE, STATE,
};
use crate::{Annotation, Cdm, Header, Object, ObjectMetadata};

pub(crate) fn write(cdm: &Cdm, out: &mut Writer) {
    out.within("header", |out| {
        let creation_date = cdm.header.creation_date.or(Some(cdm.relative.tca));
        out.keywords(&HEADER, &Header { creation_date, ..cdm.header.clone() });
        if cdm.header.creation_date.is_none() {
            out.comment(UNDATED);
        }
    });
    out.within("body", |out| {
        out.within("relativeMetadataData", |out| {
            out.keywords(&RELATIVE, &cdm.relative);
            cdm.extras.iter().for_each(|extra| out.comment(&extra.to_string()));
        });
        for (object, name) in cdm.objects.iter().zip(OBJECTS) {
            out.within("segment", |out| write_object(object, name, out));
        }
    });
}

fn write_object(object: &Object, name: &str, out: &mut Writer) {
    out.within("metadata", |out| {
        out.comments(&object.metadata.comments);
        for extra in &object.extras {
            // By custom a comment `HBR` gives the radius of the pair.
            let key = if extra.is("HBR") { "OBJECT_HBR" } else { &extra.key };
            out.comment(&Annotation { key: key.into(), ..extra.clone() }.to_string());
        }
        out.field("OBJECT", "", name);
        write_metadata(&object.metadata, out);
    });
    out.within("data", |out| {
        out.block(&OD, &object.od);
        out.block(&ADDITIONAL, &object.additional);
        out.block(&STATE, &object.state);
        out.block(&COVARIANCE, &object.covariance);
    });
}

fn write_metadata(metadata: &ObjectMetadata, out: &mut Writer) {
    let listed = match &*metadata.ref_frame.to_ascii_uppercase() {
        frame if FRAMES.contains(&frame) => return out.keywords(&METADATA, metadata),
        "J2000" | "MEME" => "EME2000",
        "ICRF" if metadata.center() == "EARTH" => "GCRF",
        frame if frame.starts_with("ITRF") => "ITRF",
        frame => {
            return out.fail(
                "REF_FRAME",
                format_args!("a CDM is in {}, not in {}", FRAMES.join(" or "), Quoted(frame)),
            );
        }
    };
    out.mended_keywords(
        &METADATA,
        metadata,
        &ObjectMetadata { ref_frame: listed.into(), ..metadata.clone() },
    );
}
