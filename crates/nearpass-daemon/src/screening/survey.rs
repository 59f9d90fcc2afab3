//! A population, the part of it that a job screens, and the run of the screener over it.

use std::collections::{HashMap, HashSet};
use std::ops::{ControlFlow, Range};
use std::sync::Arc;

use nearpass_frames::{Instant, Span};
use nearpass_pipeline::{Conjunction, Member, Population, Unscreened};
use nearpass_store::Event;
use rayon::prelude::*;
use tokio::sync::mpsc;

use crate::context::{Context, stored_id};
use crate::events::{Found, Scope};
use crate::notices::{Gap, LISTED, Receipt};
use crate::service::{Fault, compute};

/// CDMs are handed over in batches of this many, so that no volume can fill the memory.
const BATCH: usize = 2000;

pub(crate) struct Survey {
    pub(super) population: Arc<Population>,
    context: Arc<Context>,
    /// The ids of the objects that have changed. None stands for all.
    focus: Option<HashSet<String>>,
    pub(super) scope: Option<Scope>,
}

/// What is left when the screener has run.
#[derive(Default)]
pub(crate) struct Findings {
    /// The last batch.
    pub(crate) found: Vec<Found>,
    approaches: usize,
    unscreened: Vec<Unscreened>,
}

impl Survey {
    pub(super) fn of_all(population: Arc<Population>, context: Arc<Context>) -> Survey {
        Survey { population, context, focus: None, scope: None }
    }

    /// An input changes its own objects, and others whose names it joins or parts.
    pub(super) fn of_change(
        before: &Population,
        after: Arc<Population>,
        context: Arc<Context>,
    ) -> Survey {
        let mut gone: HashMap<&str, &Member> =
            before.members().iter().map(|m| (m.id(), m)).collect();
        let mut changed = Vec::new();
        for member in after.members() {
            if gone.get(member.id()).is_some_and(|old| is_same(old, member)) {
                gone.remove(member.id());
            } else {
                changed.push(member);
            }
        }
        let touched = || changed.iter().chain(gone.values());
        let scope = Scope {
            names: touched().map(|member| stored_id(member.id())).collect(),
            keys: touched().flat_map(|member| member.keys()).map(ToString::to_string).collect(),
        };
        let focus = changed.iter().map(|member| member.id().to_owned()).collect();
        Survey { population: after, context, focus: Some(focus), scope: Some(scope) }
    }

    fn is_in_focus(&self, id: &str) -> bool {
        self.focus.as_ref().is_none_or(|focus| focus.contains(id))
    }

    /// Screens a slice and gives each full batch to `take`. Dropping the future stops the run.
    pub(crate) async fn screen<F: Future<Output = Result<(), Fault>>>(
        self: &Arc<Survey>,
        slice_ns: Range<i64>,
        revision: i64,
        created: Instant,
        mut take: impl FnMut(Vec<Found>) -> F,
    ) -> Result<Findings, Fault> {
        let slice =
            Span::new(Instant::from_nanos(slice_ns.start), Instant::from_nanos(slice_ns.end));
        let (sender, mut batches) = mpsc::channel(2);
        let survey = self.clone();
        let run = async { compute(move || survey.run(slice, revision, created, &sender)).await? };
        let taking = async {
            while let Some(batch) = batches.recv().await {
                take(batch).await?;
            }
            Ok(())
        };
        Ok(tokio::try_join!(run, taking)?.0)
    }

    fn run(
        &self,
        slice: Span,
        revision: i64,
        created: Instant,
        batches: &mpsc::Sender<Vec<Found>>,
    ) -> Result<Findings, Fault> {
        let mut findings = Findings::default();
        if self.focus.as_ref().is_some_and(HashSet::is_empty) {
            return Ok(findings);
        }
        let mut screening = self.population.screening().slice(slice);
        if self.focus.is_some() {
            screening = screening.focus(|member| self.is_in_focus(member.id()));
        }
        let mut take = |conjunctions: &[Conjunction]| {
            let found =
                conjunctions.par_iter().map(|each| self.context.found(each, revision, created));
            let found: Result<Vec<Found>, _> = found.collect();
            findings.found.extend(found.map_err(|error| Fault::Defect(error.to_string()))?);
            findings.approaches += conjunctions.len();
            if findings.found.len() >= BATCH {
                // A receiver that has gone is noticed below.
                let _ = batches.blocking_send(std::mem::take(&mut findings.found));
            }
            Ok(())
        };
        let mut taken: Result<(), Fault> = Ok(());
        let summary = screening.run(|conjunctions, _| {
            taken = conjunctions.chunks(BATCH).try_for_each(&mut take);
            let goes_on = taken.is_ok() && !batches.is_closed();
            if goes_on { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        findings.unscreened = summary.unscreened;
        findings.unscreened.sort_by_key(|entry| !self.is_in_focus(&entry.object));
        taken.map(|()| findings)
    }

    /// Adds a slice's findings to its job's receipt.
    pub(crate) fn report(&self, findings: &Findings, span_ns: Range<i64>, receipt: &mut Receipt) {
        let utc = |at: Instant| self.context.utc(at.as_nanos());
        let members = self.population.members();
        let in_focus = || members.iter().map(Member::id).filter(|id| self.is_in_focus(id));
        let screened = receipt.screening.get_or_insert_default();
        [screened.start, screened.stop] =
            [span_ns.start, span_ns.end].map(|ns| self.context.utc(ns));
        screened.objects = in_focus().take(LISTED).map(str::to_owned).collect();
        screened.object_count = in_focus().count();
        screened.population = members.len();
        screened.approaches += findings.approaches;
        screened.add_gaps(findings.unscreened.iter().map(|entry| Gap {
            object: Some(entry.object.clone()),
            start: utc(entry.span.start),
            stop: utc(entry.span.stop),
            reason: entry.reason.clone(),
        }));
        if screened.object_count == 0 {
            receipt.note("no current orbit has changed: those known already are as new, or newer");
        }
        for primary in self.population.missing_primaries() {
            receipt.note(format_args!("the primary {primary} has no orbit in the period"));
        }
        self.population.conflicts().iter().for_each(|conflict| receipt.note(conflict));
    }

    /// Tells whether both objects of an event were screened at its time.
    pub(super) fn coverage(&self) -> impl Fn(&Event) -> bool + Send + Sync {
        let by_key = std::sync::LazyLock::new(|| {
            let members = self.population.members().iter();
            let keyed = members.flat_map(|m| m.keys().iter().map(move |key| (key.to_string(), m)));
            keyed.collect::<HashMap<String, &Member>>()
        });
        let has_primaries = !self.context.settings.primaries.is_empty();
        move |event| {
            let member = |keys: &[String]| keys.iter().find_map(|key| by_key.get(key).copied());
            let tca = Instant::from_nanos(event.tca_ns);
            member(&event.keys1).zip(member(&event.keys2)).is_some_and(|(first, second)| {
                let is_watched = !has_primaries || first.is_primary() || second.is_primary();
                is_watched && first.covers(tca) && second.covers(tca)
            })
        }
    }

    /// The keys and spans that the findings leave out, of the objects in focus.
    pub(super) fn gaps(&self, findings: &Findings) -> Vec<(String, Range<i64>)> {
        let members =
            self.population.members().iter().filter(|member| self.is_in_focus(member.id()));
        let by_id: HashMap<&str, &Member> = members.map(|member| (member.id(), member)).collect();
        let mut gaps = Vec::new();
        for Unscreened { object, span, .. } in &findings.unscreened {
            let keys = by_id.get(object.as_str()).into_iter().flat_map(|member| member.keys());
            let span_ns = span.start.as_nanos()..span.stop.as_nanos();
            gaps.extend(keys.map(|key| (key.to_string(), span_ns.clone())));
        }
        gaps
    }
}

fn is_same(old: &Member, new: &Member) -> bool {
    let [old_orbits, new_orbits] =
        [old, new].map(|member| member.current().map(|(orbit, span)| (orbit.id(), span)));
    old.keys() == new.keys() && old.is_primary() == new.is_primary() && old_orbits.eq(new_orbits)
}
