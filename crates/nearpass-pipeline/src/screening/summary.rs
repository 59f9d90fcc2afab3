//! The account of a screening: what each stage removed, and what could not be screened.

use nearpass_frames::Span;
use nearpass_screen::{Reason, Statistics};

use crate::population::{overlap, take};
use crate::{Member, Population};

/// The account of a screening.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Summary {
    /// What each stage of the search removed.
    pub statistics: Statistics,
    /// The approaches that were dropped for their low probability.
    pub below_threshold: usize,
    /// What could not be screened, by object.
    pub unscreened: Vec<Unscreened>,
    /// Whether the receiver stopped the run.
    pub stopped: bool,
}

/// A span in which an object could not be screened.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unscreened {
    /// The object's id.
    pub object: String,
    /// When.
    pub span: Span,
    /// Why.
    pub reason: String,
}

impl Summary {
    pub(super) fn new(
        population: &Population,
        search: nearpass_screen::Summary,
        below_threshold: usize,
    ) -> Summary {
        let unscreened = search.unscreened.iter().flat_map(|entry| {
            let member = population.members().get(entry.object);
            member.map(|member| explain(member, entry.span, &entry.reason)).unwrap_or_default()
        });
        Summary {
            statistics: search.statistics,
            below_threshold,
            unscreened: unscreened.collect(),
            stopped: search.stopped,
        }
    }
}

/// The screener never sees an orbit that could not be propagated, so its reason is added here.
fn explain(member: &Member, span: Span, reason: &Reason) -> Vec<Unscreened> {
    let entry = |span, reason| Unscreened { object: member.id().to_owned(), span, reason };
    let (mut entries, mut rest) = (Vec::new(), vec![span]);
    for tenure in &member.tenures {
        if let (Err(error), Some(failed)) = (&tenure.trajectory, overlap(tenure.span, span)) {
            take(&mut rest, failed);
            entries.push(entry(failed, error.to_string()));
        }
    }
    entries.extend(rest.into_iter().map(|span| entry(span, reason.to_string())));
    entries.sort_by_key(|entry| entry.span);
    entries
}
