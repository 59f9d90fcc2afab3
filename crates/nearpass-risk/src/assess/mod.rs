//! From an encounter to its assessment: what the inputs allow, and which method fits.

mod bounds;
mod boxes;
mod case;
mod choice;

use crate::error::positive;
use crate::uncertainty::Uncertainty;
use crate::{Assessment, Consequence, EARTH_POLAR_RADIUS_M, Encounter, Geometry, Options, Regime};

use case::Case;

pub(crate) fn assess(encounter: &Encounter, options: &Options) -> Assessment {
    if let Err(reason) = check(encounter, options) {
        return Assessment { reason, ..Assessment::default() };
    }
    let geometry = geometry(encounter);
    let masses = encounter.bodies[0].mass.zip(encounter.bodies[1].mass);
    let mut assessment = Assessment {
        geometry: Some(geometry),
        consequence: masses.and_then(|(first, second)| {
            Consequence::new(first, second, geometry.relative_speed_m_s).ok()
        }),
        ..Assessment::default()
    };
    let uncertainties = [(0, 1), (1, 2)].map(|(index, object)| {
        Uncertainty::of(&encounter.bodies[index], object, encounter.hbr_m, &mut assessment.notes)
    });
    match uncertainties {
        [Ok(first), Ok(second)] => {
            let case = Case::new(encounter, [first, second], options, &mut assessment.notes);
            choice::compute(&case, &mut assessment);
        }
        _ => bounds::without_covariance(encounter, &uncertainties, &mut assessment),
    }
    assessment
}

/// Refuses what can be no encounter near the Earth.
fn check(encounter: &Encounter, options: &Options) -> Result<(), String> {
    const FARTHEST_M: f64 = 1e12;
    const FASTEST_M_S: f64 = 1e6;

    if !(1e-6..=1e6).contains(&encounter.hbr_m) {
        return Err(format!(
            "the hard-body radius must lie between a micrometre and 1000 km, not {:e} m",
            encounter.hbr_m
        ));
    }
    if let Some(window_s) = options.window_s {
        positive("the window", window_s).map_err(|error| error.to_string())?;
    }
    for (body, object) in encounter.bodies.iter().zip(1..) {
        let (radius_m, speed_m_s) = (body.position_m.norm(), body.velocity_m_s.norm());
        if !(radius_m < FARTHEST_M && speed_m_s < FASTEST_M_S) {
            return Err(format!(
                "the state of object {object} is not a number, or none near the Earth"
            ));
        }
        if radius_m < EARTH_POLAR_RADIUS_M {
            return Err(format!(
                "object {object} lies inside the Earth, {:.0} km from its centre",
                radius_m / 1e3
            ));
        }
    }
    Ok(())
}

fn geometry(encounter: &Encounter) -> Geometry {
    let (first, miss_m) = (&encounter.bodies[0], encounter.miss_m());
    Geometry {
        miss_distance_m: miss_m.norm(),
        miss_rtn_m: first.rtn_axes().tr_mul(&miss_m).into(),
        relative_speed_m_s: encounter.relative_velocity_m_s().norm(),
        hbr_m: encounter.hbr_m,
        regime: Regime::at_radius(first.position_m.norm()),
    }
}
