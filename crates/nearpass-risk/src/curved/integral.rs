//! 3D-Nc: the collision rate integrated over time (Hall 2021).

use super::flux::Surface;
use super::{Overlap, Pair};
use crate::hull::Hull;
use crate::numeric::UNDERFLOW_SIGMAS;

/// How finely an integral is taken.
#[derive(Clone, Copy)]
struct Effort {
    /// The panels of the first grid in a period.
    panels: f64,
    /// A panel is halved until that changes the total by less than this share.
    tolerance: f64,
    /// A panel that holds less than this share of the total is never halved.
    least_share: f64,
    refines_surface: bool,
}

const FULL: Effort =
    Effort { panels: 64.0, tolerance: 1e-4, least_share: 1e-4, refines_surface: true };
const ROUGH: Effort =
    Effort { panels: 24.0, tolerance: 1e-2, least_share: 0.1, refines_surface: false };

/// The most instants that one integral may look at.
const MOST_INSTANTS: usize = 30_000;

/// The rules for the surface that are tried after the first.
const FINER_ORDERS: [usize; 4] = [2, 4, 8, 16];

/// A rate below this share of the highest is no part of the encounter.
const NEGLIGIBLE_RATE: f64 = 1e-6;

/// Nor is a rate below this, which is ten sigmas from any that matters.
const LEAST_RATE_HZ: f64 = 1e-40;

/// The outcome of the integral.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Count {
    /// The expected number of entries into the hard body.
    pub(crate) entries: f64,
    /// The probability of being inside a spherical one when the span starts.
    pub(crate) inside_at_start: f64,
    /// Whether the rate has not died away at an end of the span.
    pub(crate) is_truncated: bool,
    /// The instant of least Mahalanobis distance.
    pub(crate) closest: Overlap,
    /// The least Mahalanobis distance to the hard body: zero if the mean orbits collide.
    pub(crate) least_sigmas: f64,
}

impl Count {
    /// The probability of touching. Within an imposed window only entries count, as in NASA's
    /// results, but the answer is never less than the chance of touching from the start.
    pub(crate) fn probability(&self, is_window_imposed: bool) -> f64 {
        let pc = if is_window_imposed {
            self.entries.max(self.inside_at_start)
        } else {
            self.entries + self.inside_at_start
        };
        pc.min(1.0)
    }
}

/// One instant, at which the overlap may not have been found.
#[derive(Clone, Copy)]
struct Sample {
    time_s: f64,
    overlap: Option<Overlap>,
    /// No point of the surface is fewer sigmas away.
    gap: f64,
}

/// A sample with its rate by the coarsest rule.
#[derive(Clone, Copy)]
struct Rated {
    sample: Sample,
    rate: f64,
}

struct Integral<'a> {
    pair: &'a Pair,
    hull: &'a Hull,
    effort: Effort,
    surface: Surface,
    /// The least gap so far.
    least_gap: f64,
    instants: usize,
}

impl Pair {
    /// The expected entries into a hull during a span, or nothing if that did not converge.
    pub(crate) fn count(&self, hull: &Hull, span_s: [f64; 2]) -> Option<Count> {
        self.count_with(hull, span_s, FULL)
    }

    /// The same to about 1 %, for a fraction of the work.
    pub(crate) fn rough_count(&self, hull: &Hull, span_s: [f64; 2]) -> Option<Count> {
        self.count_with(hull, span_s, ROUGH)
    }

    fn count_with(&self, hull: &Hull, span_s: [f64; 2], effort: Effort) -> Option<Count> {
        let mut integral = Integral {
            pair: self,
            hull,
            effort,
            surface: Surface::new(hull, 1),
            least_gap: f64::INFINITY,
            instants: 0,
        };
        let samples = integral.first_samples(span_s);
        let samples = integral.resolve(&samples);
        let nodes = integral.simpson(&samples);
        let highest_rate = nodes.iter().map(|(node, _)| node.rate).fold(0.0, f64::max);
        let least_rate = (NEGLIGIBLE_RATE * highest_rate).max(LEAST_RATE_HZ);
        let matters = |node: &Rated| node.rate > least_rate;
        if integral.instants > MOST_INSTANTS || lost(&nodes, matters) > 1e-3 * total(&nodes) {
            return None;
        }
        let overlaps = || nodes.iter().filter_map(|(node, _)| node.sample.overlap);
        let (first, last) = (nodes.first()?.0, nodes.last()?.0);
        let is_hit = overlaps().any(|overlap| overlap.miss_m.norm() <= hull.radius_m);
        Some(Count {
            entries: if effort.refines_surface {
                refine_surface(hull, &nodes)?
            } else {
                total(&nodes)
            },
            inside_at_start: first
                .sample
                .overlap
                .filter(|_| hull.is_sphere())
                .map_or(0.0, |start| start.mass_inside(hull.radius_m)),
            is_truncated: matters(&first) || matters(&last),
            closest: overlaps().min_by(|a, b| a.mahalanobis().total_cmp(&b.mahalanobis()))?,
            least_sigmas: if is_hit { 0.0 } else { integral.least_gap },
        })
    }
}

impl Integral<'_> {
    fn sample(&mut self, time_s: f64) -> Sample {
        self.instants += 1;
        let overlap = self.pair.overlap(time_s);
        let gap = overlap.map_or(f64::INFINITY, |overlap| {
            let depth = (self.hull.radius_m - overlap.miss_m.norm()) / overlap.sigma_m.z;
            if depth > 0.0 { depth } else { overlap.sigmas_to_ball(self.hull.reach_m()) }
        });
        // The gap to a box is known only from below, and must not hide the other instants.
        let attained =
            overlap.filter(|_| !self.hull.is_sphere()).map_or(gap, |overlap| overlap.mahalanobis());
        self.least_gap = self.least_gap.min(attained);
        Sample { time_s, overlap, gap }
    }

    /// Beyond this gap the density is below e⁻²⁵ of the greatest so far.
    fn widest_gap(&self) -> f64 {
        (self.least_gap.powi(2) + 50.0).sqrt().min(UNDERFLOW_SIGMAS)
    }

    /// An even grid, with TCA and the peak that is found from there.
    fn first_samples(&mut self, span_s: [f64; 2]) -> Vec<Sample> {
        let length_s = span_s[1] - span_s[0];
        let panels = ((self.effort.panels * (length_s / self.pair.period_s()).max(0.25)) as usize)
            .min(MOST_INSTANTS);
        let mut times_s: Vec<f64> =
            (0..=panels).map(|i| span_s[0] + length_s * i as f64 / panels as f64).collect();
        times_s.push(0.0);
        times_s.extend(self.pair.peak(0.0, span_s).map(|peak| peak.time_s));
        times_s.sort_by(f64::total_cmp);
        times_s.dedup();
        times_s.into_iter().map(|time_s| self.sample(time_s)).collect()
    }

    /// Halves every panel in which a peak could hide, however narrow it is.
    fn resolve(&mut self, samples: &[Sample]) -> Vec<Sample> {
        let mut samples = samples.to_vec();
        // One level at a time, so that the nearest peak is known before work goes into the others.
        for _ in 0..40 {
            let mut finer = Vec::with_capacity(samples.len());
            for [start, stop] in samples.array_windows() {
                finer.push(*start);
                if self.instants <= MOST_INSTANTS && self.may_hide_a_peak(start, stop) {
                    finer.push(self.sample(start.time_s.midpoint(stop.time_s)));
                }
            }
            finer.extend(samples.last());
            if finer.len() == samples.len() {
                break;
            }
            samples = finer;
        }
        samples
    }

    fn may_hide_a_peak(&self, start: &Sample, stop: &Sample) -> bool {
        const RESOLVED_SIGMAS: f64 = 4.0;
        let length_s = stop.time_s - start.time_s;
        let travel = |overlap: &Overlap| overlap.pace() * length_s;
        let (travel, gap) = match (&start.overlap, &stop.overlap) {
            (Some(first), Some(second)) => {
                let travel = travel(first).max(travel(second));
                (travel, 0.5 * (start.gap + stop.gap - travel))
            }
            (Some(first), None) if first.recession() < 0.0 => {
                (travel(first), start.gap - travel(first))
            }
            (None, Some(second)) if second.recession() > 0.0 => {
                (travel(second), stop.gap - travel(second))
            }
            _ => return false,
        };
        travel > RESOLVED_SIGMAS && gap < self.widest_gap()
    }

    fn rate(&self, sample: Sample) -> Rated {
        let overlap = sample.overlap.filter(|_| sample.gap < self.widest_gap());
        Rated { sample, rate: overlap.map_or(0.0, |overlap| overlap.rate(&self.surface)) }
    }

    fn between(&mut self, start: &Rated, stop: &Rated) -> Rated {
        let sample = self.sample(start.sample.time_s.midpoint(stop.sample.time_s));
        self.rate(sample)
    }

    /// The nodes and weights of adaptive Simpson's rule, in order of time.
    fn simpson(&mut self, samples: &[Sample]) -> Vec<(Rated, f64)> {
        const DEEPEST: u32 = 12;
        let ends: Vec<Rated> = samples.iter().map(|&sample| self.rate(sample)).collect();
        let mut pending: Vec<([Rated; 3], u32)> = ends
            .array_windows()
            .rev()
            .map(|[start, stop]| ([*start, self.between(start, stop), *stop], 0))
            .collect();
        let mut total: f64 = pending.iter().map(|(panel, _)| area(panel)).sum();
        let mut nodes: Vec<(Rated, f64)> =
            ends.first().map(|&first| (first, 0.0)).into_iter().collect();
        while let Some((panel, depth)) = pending.pop() {
            let [start, middle, stop] = panel;
            if area(&panel) <= self.effort.least_share * total || self.instants > MOST_INSTANTS {
                add_panel(&mut nodes, &panel);
                continue;
            }
            let halves = [
                [start, self.between(&start, &middle), middle],
                [middle, self.between(&middle, &stop), stop],
            ];
            let change = area(&halves[0]) + area(&halves[1]) - area(&panel);
            total += change;
            if change.abs() <= self.effort.tolerance * total || depth == DEEPEST {
                halves.iter().for_each(|half| add_panel(&mut nodes, half));
            } else {
                pending.extend([(halves[1], depth + 1), (halves[0], depth + 1)]);
            }
        }
        nodes
    }
}

fn area([start, middle, stop]: &[Rated; 3]) -> f64 {
    (start.rate + 4.0 * middle.rate + stop.rate) * (stop.sample.time_s - start.sample.time_s) / 6.0
}

/// Appends a panel that starts at the last node.
fn add_panel(nodes: &mut Vec<(Rated, f64)>, [start, middle, stop]: &[Rated; 3]) {
    let weight_s = (stop.sample.time_s - start.sample.time_s) / 6.0;
    if let Some((_, last_weight_s)) = nodes.last_mut() {
        *last_weight_s += weight_s;
    }
    nodes.extend([(*middle, 4.0 * weight_s), (*stop, weight_s)]);
}

fn total(nodes: &[(Rated, f64)]) -> f64 {
    nodes.iter().map(|(node, weight_s)| node.rate * weight_s).sum()
}

/// The entries that may lie where no overlap was found, if the rate beside each hole went on.
fn lost(nodes: &[(Rated, f64)], matters: impl Fn(&Rated) -> bool) -> f64 {
    let is_found = |(node, _): &(Rated, f64)| node.sample.overlap.is_some();
    let runs: Vec<_> = nodes.chunk_by(|a, b| is_found(a) == is_found(b)).collect();
    let beside = |[before, after]: &[&[(Rated, f64)]; 2]| {
        let (hole, edge) =
            if is_found(&after[0]) { (before, after.first()) } else { (after, before.last()) };
        let length_s: f64 = hole.iter().map(|(_, weight_s)| weight_s).sum();
        edge.filter(|(node, _)| matters(node)).map(|(node, _)| node.rate * length_s)
    };
    runs.array_windows().filter_map(beside).sum()
}

/// Doubles the order of the surface's rule until two totals agree.
///
/// The rule's error changes slowly with time, so it is measured at a few instants, each of which
/// stands for an equal share of the total.
fn refine_surface(hull: &Hull, nodes: &[(Rated, f64)]) -> Option<f64> {
    const AGREEMENT: f64 = 3e-3;
    const PROBES: f64 = 24.0;
    let coarse = total(nodes);
    if coarse < f64::MIN_POSITIVE {
        return Some(coarse);
    }
    let (mut probes, mut shares) = (Vec::new(), 0.5);
    for (node, weight_s) in nodes {
        shares += PROBES * (node.rate * weight_s / coarse);
        probes.extend(
            node.sample
                .overlap
                .filter(|_| shares >= 1.0)
                .map(|overlap| (overlap, node.rate, shares.floor())),
        );
        shares = shares.fract();
    }
    let mut factor = 1.0;
    for order in FINER_ORDERS {
        let surface = Surface::new(hull, order);
        let ratios =
            probes.iter().map(|(overlap, rate, shares)| overlap.rate(&surface) / rate * shares);
        let finer = ratios.sum::<f64>() / PROBES;
        if (finer - factor).abs() <= AGREEMENT * finer {
            return Some(coarse * finer);
        }
        factor = finer;
    }
    None
}
