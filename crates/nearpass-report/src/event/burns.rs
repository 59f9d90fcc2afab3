//! The burns that would remove an event.

use nearpass_decide::words::{duration, label, minute, speed};
use nearpass_decide::{Burn, Event, PlanError, Planner, Request, Review};

use super::capitalised;
use crate::chart::Chart;
use crate::plots::trade;
use crate::table::{Cell, NUMBER, TEXT, Table};

/// More orbits than this would blur into a band.
const ORBITS_SHOWN: f64 = 10.0;

pub(super) struct Burns {
    /// The cheapest burn, or why there is none.
    pub(super) sentence: String,
    pub(super) choices: Option<(Chart, Table)>,
}

impl Burns {
    pub(super) fn new(review: &Review, event: &Event) -> Burns {
        Burns::planned(review, event).unwrap_or_else(|error| {
            let sentence = match error {
                PlanError::AlreadyMet(_) | PlanError::Closed(_) => {
                    format!("none is needed: {error}")
                }
                error => error.to_string(),
            };
            Burns { sentence: capitalised(&sentence), choices: None }
        })
    }

    fn planned(review: &Review, event: &Event) -> Result<Burns, PlanError> {
        let mut request = Request::default();
        request.earliest_s = request.earliest_s.min(ORBITS_SHOWN * event.latest().period_s());
        let first = Planner::new(review, event, &request)?;
        if !first.is_linear() {
            let sentence = "On so slow or curved an encounter, burns have to be tried one by one, \
                            which the command “nearpass plan” does.";
            return Ok(Burns { sentence: sentence.into(), choices: None });
        }
        let target = first.target();
        let other = (event.conjunction().parties().iter().enumerate()).find(|&(side, party)| {
            party.id() != first.mover().id() && event.latest().can_move(side) == Some(true)
        });
        let second = other.and_then(|(_, party)| {
            request.object = Some(party.id().to_owned());
            Planner::new(review, event, &request).ok()
        });
        let planners: Vec<Planner> = [first].into_iter().chain(second).collect();
        let spaces: Vec<_> =
            planners.iter().map(|one| (label(one.mover()), one.trade_space())).collect();
        let choices: Vec<(&str, Burn)> = (planners.iter().zip(&spaces))
            .flat_map(|(one, (name, space))| {
                one.cheapest(space).into_iter().map(|burn| (*name, burn))
            })
            .collect();
        let cheapest =
            choices.iter().min_by(|a, b| a.1.delta_v_m_s().total_cmp(&b.1.delta_v_m_s()));
        let most_m_s = request.max_delta_v_m_s;
        let (name, burn) = cheapest.ok_or(PlanError::OutOfReach { target, most_m_s })?;
        let (size, lead) = (speed(burn.delta_v_m_s()), duration(burn.lead_s));
        let sense = burn.direction();
        Ok(Burns {
            sentence: format!("{name} would reach {target} by {size} {sense}, {lead} before."),
            choices: trade::chart(&spaces, &target.to_string()).zip(Some(table(review, &choices))),
        })
    }
}

fn table(review: &Review, choices: &[(&str, Burn)]) -> Table {
    let line = |(name, burn): &(&str, Burn)| {
        let at = minute(&review.settings().earth.format_utc(burn.at, 0));
        vec![
            Cell::new(name),
            Cell::new(format!("{} before", duration(burn.lead_s))).note(at),
            Cell::new(speed(burn.delta_v_m_s())).note(burn.direction()),
        ]
    };
    Table::new(&[("Object", TEXT), ("Burn", NUMBER), ("Delta-v", NUMBER)], choices.iter().map(line))
}
