//! A comparison as people read it.

use std::fmt;

use ccsds_messages::syntax::printable;

use super::{Comparison, Difference, Separation};
use crate::words::{count, length, speed, wrapped};

const SHOWN_DIFFERENCES: usize = 100;
const SHOWN_SEPARATIONS: usize = 10;
const FIELD_WIDTH: usize = 22;
const VALUE_WIDTH: usize = 27;

/// Shows the first hundred differences, or with `{:#}` all, and then the verdict.
impl fmt::Display for Comparison {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let limit = |limit| if out.alternate() { usize::MAX } else { limit };
        let (differences, separations) = (limit(SHOWN_DIFFERENCES), limit(SHOWN_SEPARATIONS));
        write_differences(out, &self.differences, differences)?;
        let apart: Vec<_> = self
            .separations
            .iter()
            .filter(|one| one.distance_m >= 1e-6 || !one.is_within())
            .collect();
        apart
            .iter()
            .take(separations)
            .try_for_each(|separation| write_separation(out, separation))?;
        if apart.len() > separations {
            writeln!(out, "and the states of {} more\n", apart.len() - separations)?;
        }
        let causes = self.causes.iter().map(|cause| ("Likely cause: ", &cause.message));
        for (lead, remark) in causes.chain(self.notes.iter().map(|note| ("Note: ", note))) {
            writeln!(out, "{}", wrapped(lead, &printable(remark)))?;
        }
        out.write_str(if self.same { "A and B mean the same." } else { "A and B differ." })
    }
}

fn write_differences(
    out: &mut fmt::Formatter<'_>,
    all: &[Difference],
    limit: usize,
) -> fmt::Result {
    if all.is_empty() {
        return Ok(());
    }
    writeln!(out, "{:FIELD_WIDTH$}  {:VALUE_WIDTH$}  B", "", "A")?;
    for of_part in all[..all.len().min(limit)].chunk_by(|one, other| one.part == other.part) {
        let indent = if of_part[0].part.is_empty() { "" } else { "  " };
        if !indent.is_empty() {
            writeln!(out, "{}", printable(&of_part[0].part))?;
        }
        of_part.iter().try_for_each(|difference| write_difference(out, indent, difference))?;
    }
    if all.len() > limit {
        writeln!(out, "and {} more", all.len() - limit)?;
    }
    writeln!(out)
}

/// What is too wide for its column has a line of its own.
fn write_difference(out: &mut fmt::Formatter<'_>, indent: &str, found: &Difference) -> fmt::Result {
    let mut field = printable(&format!("{indent}{}", found.field));
    let [a, b] = [&found.a, &found.b].map(|value| printable(value.as_deref().unwrap_or("(none)")));
    if a.len().max(b.len()) > VALUE_WIDTH {
        return writeln!(out, "{field}\n{indent}  A: {a}\n{indent}  B: {b}");
    }
    if field.len() > FIELD_WIDTH {
        writeln!(out, "{}", std::mem::take(&mut field))?;
    }
    writeln!(out, "{field:FIELD_WIDTH$}  {a:VALUE_WIDTH$}  {b}")
}

fn write_separation(out: &mut fmt::Formatter<'_>, found: &Separation) -> fmt::Result {
    let of_part = if found.part.is_empty() {
        String::new()
    } else {
        format!(" of {}", printable(&found.part))
    };
    let title = match (found.epochs, found.beyond_tolerance) {
        (1, 0) => format!("State{of_part}, B less A, within the tolerance:"),
        (1, _) => format!("State{of_part}, B less A:"),
        (epochs, beyond) => format!(
            "States{of_part}, B less A, at {} ({beyond} beyond the tolerance):",
            count(epochs, "epoch")
        ),
    };
    writeln!(out, "{title}")?;
    let mut line = |label: &str, [radial, in_track, cross_track]: [String; 3]| {
        writeln!(out, "  {label:8}{radial:>16}{in_track:>16}{cross_track:>16}")
    };
    line("", ["radial", "in-track", "cross-track"].map(String::from))?;
    let largest = [found.radial_m, found.in_track_m, found.cross_track_m].map(length);
    if found.epochs == 1 {
        line("", largest)?;
    } else {
        line("largest", largest)?;
        line("rms", found.rms_m.map(length))?;
    }
    let (distance, velocity) = (length(found.distance_m), speed(found.velocity_m_s));
    let up_to = if found.epochs == 1 { "" } else { "up to " };
    writeln!(out, "  {up_to}{velocity} and {distance} apart, at {}\n", found.epoch)
}
