//! From an approach between two trajectories to a conjunction between two objects.

use std::sync::Arc;

use ccsds_messages::cdm::Covariance;
use nearpass_frames::{LocalFrame, Span};
use nearpass_screen::{Approach, Object};

use crate::conjunction::{Origin, Screened};
use crate::{Conjunction, Member, Orbit, Party, Population};

/// One side of an approach.
struct Side<'a> {
    member: &'a Member,
    orbit: &'a Orbit,
    party: Party,
    /// Its place in the arrays of the approach.
    index: usize,
}

pub(super) fn conjunction(
    population: &Population,
    objects: &[Object],
    approach: &Approach,
    method: &Arc<str>,
) -> Option<Conjunction> {
    let mut sides = [side(population, approach, 0)?, side(population, approach, 1)?];
    // The sort is stable, and the lower identifier comes first to begin with.
    sides.sort_by_key(|side| (!side.member.is_primary(), !side.orbit.is_operators()));
    let entered = (0..).zip(&sides).find_map(|(owner, side)| {
        let volume = objects.get(approach.objects[side.index])?.volume()?;
        Some(((owner, volume), approach.passes[side.index]?))
    });
    let screened = Screened {
        orbits: sides.each_ref().map(|side| side.orbit.clone()),
        period: population.period(),
        method: method.clone(),
        volume: entered.map(|(volume, _)| volume),
        pass: entered.map_or(Span::new(approach.entry, approach.exit), |(_, pass)| pass),
        at_edge: approach.at_edge,
        co_located: approach.co_located,
    };
    let parties = sides.map(|side| side.party);
    Some(Conjunction::new(approach.tca, parties, Origin::Screened(screened), &population.settings))
}

fn side<'a>(population: &'a Population, approach: &Approach, index: usize) -> Option<Side<'a>> {
    let member = population.members().get(approach.objects[index])?;
    let (orbit, leg) = member.legs().nth(approach.legs[index])?;
    let (tca, state) = (approach.tca, approach.states[index]);
    let covariance = leg.trajectory.covariance(tca).ok().flatten().map(|gcrf| {
        let rtn = state.local_to_gcrf(LocalFrame::Rtn).inverse().covariance(&gcrf);
        Box::new(Covariance::from_matrix_m(rtn.into()))
    });
    let cautions = orbit.facts.motion.cautions(tca, &population.settings.earth);
    let party = Party {
        object_type: orbit.facts.object_type,
        mass_kg: orbit.facts.mass_kg,
        covariance,
        cautions: cautions.iter().map(|caution| caution.name().to_owned()).collect(),
        ..Party::new(member.profile.clone(), orbit.facts.name.clone(), state)
    };
    Some(Side { member, orbit, party, index })
}
