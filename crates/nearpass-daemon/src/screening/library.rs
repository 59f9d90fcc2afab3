//! A worker's cache of the stored orbits, from which it builds the population of any job.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use nearpass_frames::{Instant, Span};
use nearpass_pipeline::{Orbit, OrbitId, Population};
use nearpass_store::{Job, StoredInput};

use super::survey::Survey;
use crate::archive;
use crate::context::Context;
use crate::health::Part;
use crate::service::{Fault, Service, compute};

#[derive(Default)]
pub(crate) struct Library {
    /// What the orbits were read with.
    context: Option<Arc<Context>>,
    /// Each input's orbits, less those that cannot be current from `pruned_from` on.
    orbits: BTreeMap<i64, Vec<Orbit>>,
    pruned_from: Option<Instant>,
    /// The last job, the inputs that it saw, and its survey. The next job mostly starts from it.
    last: Option<(i64, Vec<i64>, Arc<Survey>)>,
}

impl Library {
    /// The orbits as they stood at a job's number, and what its input changed.
    pub(super) async fn survey(
        &mut self,
        service: &Service,
        job: &Job,
    ) -> Result<Arc<Survey>, Fault> {
        let period = period_of(job);
        let (context, mut numbers) =
            self.refresh(service, Part::Screening, period, job.number).await?;
        if let Some((_, _, survey)) = self.last.as_ref().filter(|last| last.0 == job.number) {
            return Ok(survey.clone());
        }
        let own = self.orbits.get(&job.number).cloned().unwrap_or_default();
        let own = (!job.everything).then_some(own);
        numbers.retain(|number| *number != job.number);
        let survey = self.extended(context, &numbers, period, own).await?;
        numbers.extend((!job.everything).then_some(job.number));
        self.last = Some((job.number, numbers, survey.clone()));
        Ok(survey)
    }

    /// The latest orbits with others in their place, which are not kept.
    pub(crate) async fn suppose(
        &mut self,
        service: &Service,
        period: Span,
        supposed: Vec<Orbit>,
    ) -> Result<Arc<Survey>, Fault> {
        let (context, numbers) = self.refresh(service, Part::Intake, period, i64::MAX).await?;
        let supposed = supposed.into_iter().map(Orbit::preferred).collect();
        self.extended(context, &numbers, period, Some(supposed)).await
    }

    /// Drops orbits that no job needs any more, and gives the inputs that have none left.
    pub(super) fn prune(&mut self, superseded: &HashSet<OrbitId>, job: &Job) -> Vec<i64> {
        self.pruned_from = self.pruned_from.max(Some(period_of(job).start));
        let emptied = self.orbits.extract_if(..=job.number, |_, orbits| {
            let before = orbits.len();
            orbits.retain(|orbit| !superseded.contains(&orbit.id()));
            orbits.is_empty() && before > 0
        });
        let emptied: Vec<i64> = emptied.map(|(number, _)| number).collect();
        if let Some((_, numbers, _)) = &mut self.last {
            numbers.retain(|number| !emptied.contains(number));
        }
        emptied
    }

    async fn extended(
        &self,
        context: Arc<Context>,
        numbers: &[i64],
        period: Span,
        added: Option<Vec<Orbit>>,
    ) -> Result<Arc<Survey>, Fault> {
        let orbits = numbers.iter().filter_map(|number| self.orbits.get(number)).flatten();
        let orbits: Vec<Orbit> = orbits.cloned().collect();
        let known = self.last.as_ref().filter(|(_, seen, _)| seen == numbers);
        let known = known.map(|(_, _, survey)| survey.population.clone());
        let known = known.filter(|population| population.period() == period);
        compute(move || {
            let build = |orbits| Arc::new(Population::new(orbits, &context.settings, period));
            let before = known.unwrap_or_else(|| build(orbits.clone()));
            Arc::new(match added {
                None => Survey::of_all(before, context),
                Some(added) => Survey::of_change(&before, build([orbits, added].concat()), context),
            })
        })
        .await
    }

    /// Reads what is missing, and gives the numbers of the inputs that reach into a period.
    async fn refresh(
        &mut self,
        service: &Service,
        part: Part,
        period: Span,
        up_to: i64,
    ) -> Result<(Arc<Context>, Vec<i64>), Fault> {
        let context = service.context();
        let is_same = self.context.as_ref().is_some_and(|held| Arc::ptr_eq(held, &context));
        if !is_same || Some(period.start) < self.pruned_from {
            *self = Library { context: Some(context.clone()), ..Library::default() };
        }
        let period_ns = || period.start.as_nanos()..period.stop.as_nanos();
        let mut numbers =
            service.persist(part, || service.store.inputs_covering(period_ns())).await?;
        self.orbits.retain(|number, _| numbers.binary_search(number).is_ok());
        numbers.retain(|number| *number <= up_to);
        for &number in &numbers {
            if let Entry::Vacant(missing) = self.orbits.entry(number) {
                let input = service.persist(part, || service.store.input(number)).await?;
                let context = context.clone();
                let orbits =
                    compute(move || input.map(|input| orbits_in(&input, &context))).await?;
                missing.insert(orbits.unwrap_or_default());
            }
        }
        Ok((context, numbers))
    }
}

pub(super) fn period_of(job: &Job) -> Span {
    Span::new(Instant::from_nanos(job.start_ns), Instant::from_nanos(job.stop_ns))
}

fn orbits_in(input: &StoredInput, context: &Context) -> Vec<Orbit> {
    let orbits = archive::orbits_in(input, context.earth());
    orbits.inspect_err(|reason| tracing::error!("{reason}")).unwrap_or_default()
}
