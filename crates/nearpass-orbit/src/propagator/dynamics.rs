//! The equations of motion, and their variational equations.

use nalgebra::{DVector, Matrix3, Matrix3x6, SMatrix, Vector3};
use nearpass_frames::{Frame, Instant, Span, State};

use super::geopotential::Geopotential;
use super::{Manoeuvre, Propagator, atmosphere, sunlight};
use crate::OrbitError;

const SUN_GM_M3_S2: f64 = 1.327_124_400_419_394e20;
const MOON_GM_M3_S2: f64 = 4.902_800_066e12;
const EARTH_ROTATION_RAD_S: f64 = 7.292_115e-5;

/// Position and velocity in the first column; then, if `C` is 7, the transition matrix.
pub(super) type Flow<const C: usize> = SMatrix<f64, 6, C>;

pub(super) fn state_of<const C: usize>(flow: &Flow<C>) -> State {
    State::new(flow.fixed_view::<3, 1>(0, 0), flow.fixed_view::<3, 1>(3, 0))
}

/// The forces during a time in which no burn starts or stops.
pub(super) struct Dynamics<'a> {
    model: &'a Propagator,
    field: &'static Geopotential,
    harmonics: DVector<f64>,
    burns: Vec<&'a Manoeuvre>,
    /// The mass at the first instant, after any impulse there.
    first_mass_kg: Option<f64>,
    first: Instant,
}

/// What the forces depend on at an instant, apart from the object's state.
struct Surroundings {
    at: Instant,
    pole: Vector3<f64>,
    sun_m: Vector3<f64>,
    mass_kg: Option<f64>,
}

impl<'a> Dynamics<'a> {
    pub(super) fn new(model: &'a Propagator, during: Span) -> Result<Self, OrbitError> {
        let field =
            Geopotential::of_degree(model.degree).ok_or(OrbitError::GravityDegree(model.degree))?;
        let first = during.start.plus_seconds(1e-9);
        let is_burning = |burn: &&Manoeuvre| burn.span().start < first && first <= burn.span().stop;
        Ok(Dynamics {
            model,
            field,
            harmonics: field.workspace(),
            burns: model.manoeuvres.iter().filter(is_burning).collect(),
            first_mass_kg: model.mass_at(first),
            first,
        })
    }

    pub(super) fn altitude_m(&self, at: Instant, position_m: &Vector3<f64>) -> f64 {
        atmosphere::altitude_m(position_m, &self.model.earth.teme_to_gcrf(at).column(2).into())
    }

    /// The longest step that the edge of the Earth's shadow allows; `sign` is that of the step.
    pub(super) fn longest_step_s(&self, at: Instant, state: &State, sign: f64) -> f64 {
        let feels_light = self.model.radiation_area_m2 > 0.0 && self.first_mass_kg.is_some();
        let sun_m = self.model.earth.sun_position_m(at).filter(|_| feels_light);
        sun_m.map_or(f64::INFINITY, |sun_m| sunlight::longest_step_s(state, &sun_m, sign))
    }

    pub(super) fn rate<const C: usize>(&mut self, at: Instant, flow: &Flow<C>) -> Flow<C> {
        let (state, earth) = (state_of(flow), &self.model.earth);
        let to_gcrf = earth.to_gcrf(Frame::Itrf, at).rotation();
        self.field.evaluate(&to_gcrf.tr_mul(&state.position_m), &mut self.harmonics);
        let around = self.surroundings(at, to_gcrf.column(2).into());
        let bodies = [(SUN_GM_M3_S2, around.sun_m), (MOON_GM_M3_S2, earth.moon_position_m(at))];
        let bodies = if self.model.sun_and_moon { &bodies[..] } else { &[] };

        let mut rate = Flow::<C>::zeros();
        rate.fixed_rows_mut::<3>(0).copy_from(&flow.fixed_rows::<3>(3));
        if C > 1 {
            let mut jacobian = jacobian(&state, |state| self.contact_forces(state, &around));
            let mut by_position = jacobian.fixed_columns_mut::<3>(0);
            by_position += to_gcrf * self.field.gradient(&self.harmonics) * to_gcrf.transpose();
            for (gm, body_m) in bodies {
                by_position += tide_gradient(&(body_m - state.position_m)) * *gm;
            }
            rate.fixed_rows_mut::<3>(3).copy_from(&(jacobian * flow));
        }
        let tides = bodies.iter().map(|(gm, body_m)| tide(body_m, &state.position_m) * *gm);
        let acceleration = to_gcrf * self.field.acceleration(&self.harmonics)
            + tides.sum::<Vector3<f64>>()
            + self.contact_forces(&state, &around);
        rate.fixed_view_mut::<3, 1>(3, 0).copy_from(&acceleration);
        rate
    }

    fn surroundings(&self, at: Instant, pole: Vector3<f64>) -> Surroundings {
        let burnt = self.burns.iter().map(|burn| burn.used_kg(at) - burn.used_kg(self.first));
        Surroundings {
            at,
            pole,
            // The integrator refuses the step that this leads to.
            sun_m: self.model.earth.sun_position_m(at).unwrap_or(Vector3::repeat(f64::NAN)),
            mass_kg: self.first_mass_kg.map(|first_kg| first_kg - burnt.sum::<f64>()),
        }
    }

    /// The acceleration by thrust, drag and sunlight.
    fn contact_forces(&self, state: &State, around: &Surroundings) -> Vector3<f64> {
        let thrust =
            |burn: &&Manoeuvre| burn.delta_v_at(state) * burn.part_per_s(around.at, around.mass_kg);
        let mut sum: Vector3<f64> = self.burns.iter().map(thrust).sum();
        let Some(mass_kg) = around.mass_kg else {
            return sum;
        };
        let (position_m, pole) = (&state.position_m, &around.pole);
        if self.model.drag_area_m2 > 0.0 {
            let air_speed = state.velocity_m_s - pole.cross(position_m) * EARTH_ROTATION_RAD_S;
            let density = atmosphere::density_kg_m3(
                position_m,
                pole,
                &atmosphere::bulge(&around.sun_m, pole),
            );
            sum -=
                air_speed * (0.5 * density * air_speed.norm() * self.model.drag_area_m2 / mass_kg);
        }
        if self.model.radiation_area_m2 > 0.0 {
            sum += sunlight::pressure_n_m2(position_m, &around.sun_m)
                * (self.model.radiation_area_m2 / mass_kg);
        }
        sum
    }
}

/// A body's pull on the object less its pull on the Earth, per unit of GM.
fn tide(body_m: &Vector3<f64>, position_m: &Vector3<f64>) -> Vector3<f64> {
    let pull = |towards: &Vector3<f64>| towards / towards.norm().powi(3);
    pull(&(body_m - position_m)) - pull(body_m)
}

fn tide_gradient(to_body_m: &Vector3<f64>) -> Matrix3<f64> {
    let direction = to_body_m.normalize();
    (direction * direction.transpose() * 3.0 - Matrix3::identity()) / to_body_m.norm().powi(3)
}

/// The derivatives of a vector by position and velocity, from steps of 1 m and 1 mm/s.
pub(super) fn jacobian(state: &State, vector: impl Fn(&State) -> Vector3<f64>) -> Matrix3x6<f64> {
    let here = vector(state);
    let columns: [Vector3<f64>; 6] = std::array::from_fn(|i| {
        let mut moved = *state;
        let (part, step) =
            if i < 3 { (&mut moved.position_m, 1.0) } else { (&mut moved.velocity_m_s, 1e-3) };
        part[i % 3] += step;
        (vector(&moved) - here) / step
    });
    Matrix3x6::from_columns(&columns)
}
