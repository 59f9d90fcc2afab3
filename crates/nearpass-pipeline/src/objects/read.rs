//! From the text of an objects file to its listings.

use std::fmt::Display;

use ccsds_messages::{Csv, CsvRow, Diagnostic, Source};
use nearpass_risk::Policy;

use super::column::{Column, maneuverable, object_type};
use super::{Listing, ObjectsError};
use crate::Key;
use crate::enclosure::Enclosure;

/// The listings, and warnings about the file.
pub(super) fn listings(
    bytes: &[u8],
    policy: &Policy,
) -> Result<(Vec<Listing>, Vec<String>), ObjectsError> {
    let source = Source::decode(bytes)?;
    let csv = Csv::new(source.text(), Column::ID_HEADINGS)?;
    let mut columns: Vec<(usize, Column, &str)> = Vec::new();
    let mut ignored = Vec::new();
    for (index, heading) in csv.header().iter().enumerate() {
        match Column::named(heading) {
            Some(column) => columns.push((index, column, heading)),
            None if heading.is_empty() => {}
            None => ignored.push(heading.clone()),
        }
    }
    // So that a row is known by its id, wherever its aliases stand.
    columns.sort_by_key(|&(_, column, _)| column != Column::Id);
    let listings = csv.rows().map(|row| listing(&row?, &columns, policy));
    let unused = format!("these columns are not used: {}", ignored.join(", "));
    let garbled = source.warning().map(|warning| warning.to_string());
    let warnings = (!ignored.is_empty()).then_some(unused).into_iter().chain(garbled);
    Ok((listings.collect::<Result<_, _>>()?, warnings.collect()))
}

fn listing(
    row: &CsvRow,
    columns: &[(usize, Column, &str)],
    policy: &Policy,
) -> Result<Listing, ObjectsError> {
    let fault = |cause: &dyn Display| ObjectsError { line: row.line(), cause: cause.to_string() };
    let mut listing = Listing { line: row.line(), ..Listing::default() };
    let (mut edges_m, mut angles_deg) = ([None; 3], [None; 3]);
    let mut filled: Vec<(Column, &str, &str)> = Vec::new();
    for &(index, column, heading) in columns.iter().filter(|at| !row.text(at.0).is_empty()) {
        let text = row.text(index);
        let refuse =
            |wanted: &str| fault(&format_args!("{heading} is {text:?}, which is {wanted}"));
        let number = |is_allowed: fn(f64) -> bool, wanted| {
            let number = row.number(index)?;
            number.filter(|&number| is_allowed(number)).map(Some).ok_or_else(|| refuse(wanted))
        };
        let length = || number(|m| (1e-6..=1e5).contains(&m), "no length from 1e-6 to 1e5 metres");
        let earlier = filled.iter().find(|earlier| earlier.0 == column && earlier.2 != text);
        if let Some((_, other, _)) = earlier.filter(|_| !column.identifies()) {
            return Err(refuse(&format!("not what {other} says")));
        }
        filled.push((column, heading, text));
        match column {
            Column::Id => listing.identify(text),
            Column::Aliases => {
                text.split([';', '|', ',']).for_each(|alias| listing.identify(alias))
            }
            Column::Name => listing.name = Some(text.into()),
            Column::Type => {
                let wanted = "none of payload, rocket body, debris, other and unknown";
                listing.object_type = Some(object_type(text).ok_or_else(|| refuse(wanted))?);
            }
            Column::Radius => listing.radius_m = length()?,
            Column::Edge(axis) => edges_m[axis] = length()?,
            Column::Angle(axis) => {
                angles_deg[axis] = number(|deg| deg.abs() <= 360.0, "more than a full turn")?;
            }
            Column::Mass => listing.mass_kg = number(|kg| kg > 0.0, "not above zero")?,
            Column::MassSigma => {
                listing.mass_sigma_kg = number(|kg| kg >= 0.0, "negative")?.filter(|&kg| kg > 0.0);
            }
            Column::Maneuverable => {
                listing.maneuverable =
                    Some(maneuverable(text).ok_or_else(|| refuse("not yes or no"))?);
            }
            Column::Operator => listing.operator = Some(text.into()),
            Column::Contact => listing.contact = Some(text.into()),
            Column::Phone => listing.phone = Some(text.into()),
            Column::Email => listing.email = Some(text.into()),
            Column::Volume => {
                listing.volume =
                    Some(text.parse().map_err(|why| refuse(&format!("no volume: {why}")))?);
            }
            Column::Policy if policy.contains(text) => listing.policy = Some(text.into()),
            Column::Policy => return Err(refuse("neither built in nor in the policy file")),
        }
    }
    let all_or_none = |cells: [Option<f64>; 3], needs: &str| match cells {
        [Some(first), Some(second), Some(third)] => Ok(Some([first, second, third])),
        [None, None, None] => Ok(None),
        _ => Err(fault(&needs)),
    };
    let edges_m = all_or_none(edges_m, "a box needs all of length_m, width_m and height_m")?;
    let attitude_deg =
        all_or_none(angles_deg, "an attitude needs all of yaw_deg, pitch_deg and roll_deg")?;
    if attitude_deg.is_some() && edges_m.is_none() {
        return Err(fault(&"an attitude needs a box: length_m, width_m and height_m"));
    }
    listing.enclosure = edges_m.map(|edges_m| Enclosure { edges_m, attitude_deg });
    listing.keys.sort();
    listing.keys.dedup();
    match listing.keys[..] {
        [] => Err(fault(&"no identifier says which object this is")),
        [Key::Catalogue(first), Key::Catalogue(second), ..] => Err(fault(&format_args!(
            "{first} and {second} are two catalogue numbers; write an operator's own number as \
             ORIGINATOR/NUMBER"
        ))),
        _ => Ok(listing),
    }
}

impl Listing {
    fn identify(&mut self, text: &str) {
        // A data frame with a gap in its column of numbers writes 25544 as 25544.0.
        let whole = text.trim().strip_suffix(".0").filter(|whole| whole.parse::<u64>().is_ok());
        let text = whole.unwrap_or(text);
        if let Some(key) = Key::in_file(text) {
            if self.keys.is_empty() {
                text.trim().clone_into(&mut self.id);
            }
            self.keys.push(key);
        }
    }
}

impl From<Diagnostic> for ObjectsError {
    fn from(fault: Diagnostic) -> ObjectsError {
        ObjectsError { line: fault.line, cause: fault.message }
    }
}
