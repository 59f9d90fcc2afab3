//! What a collision would do, by NASA's breakup model (Johnson et al. 2001, Krisko 2011).

use serde::{Deserialize, Serialize};

use crate::RiskError;
use crate::error::{not_negative, positive};
use crate::numeric::{integrate, normal_band, normal_density};

/// Above this kinetic energy per mass of the larger object, both break up wholly.
const CATASTROPHIC_J_KG: f64 = 40_000.0;

/// Fragments are counted down to the size that surveillance can track.
const FRAGMENT_SIZE_M: f64 = 0.05;

/// The count of fragments grows with this power of the mass involved.
const MASS_POWER: f64 = 0.75;

/// An object's mass: exact, or log-normal with a given mean and standard deviation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mass {
    mean_kg: f64,
    log_variance: f64,
}

impl Mass {
    /// A mass that is known exactly.
    pub fn exact(kg: f64) -> Result<Mass, RiskError> {
        Mass::uncertain(kg, 0.0)
    }

    /// An estimated mass.
    pub fn uncertain(mean_kg: f64, sigma_kg: f64) -> Result<Mass, RiskError> {
        let spread = not_negative("the sigma of a mass", sigma_kg)? / positive("a mass", mean_kg)?;
        Ok(Mass { mean_kg, log_variance: (spread * spread).ln_1p() })
    }

    fn log_mean(&self) -> f64 {
        self.mean_kg.ln() - 0.5 * self.log_variance
    }
}

/// The debris that a collision would make. Fragments are those larger than 5 cm.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Consequence {
    /// The smaller object's kinetic energy per mass of the larger, at the mean masses.
    pub specific_energy_j_kg: f64,
    /// Whether that breaks up both objects wholly.
    pub catastrophic: bool,
    /// The chance that it does, over the uncertain masses.
    pub catastrophic_probability: f64,
    /// The number of fragments at the mean masses.
    pub fragments: f64,
    /// The number of fragments averaged over the uncertain masses.
    pub mean_fragments: f64,
}

impl Consequence {
    /// The consequence of two masses meeting at a relative speed.
    pub fn new(first: Mass, second: Mass, speed_m_s: f64) -> Result<Consequence, RiskError> {
        let energy_j_kg = 0.5 * not_negative("the relative speed", speed_m_s)?.powi(2);
        let ratio = first.mean_kg / second.mean_kg;
        let specific_energy_j_kg = energy_j_kg * ratio.min(1.0 / ratio);
        let catastrophic = specific_energy_j_kg > CATASTROPHIC_J_KG;
        let fragments =
            second.mean_kg.powf(MASS_POWER) * fragments_per_unit_mass(ratio, energy_j_kg);
        let mut consequence = Consequence {
            specific_energy_j_kg,
            catastrophic,
            catastrophic_probability: f64::from(catastrophic),
            fragments,
            mean_fragments: fragments,
        };
        if first.log_variance + second.log_variance > 0.0 {
            consequence.average(first, second, energy_j_kg);
        }
        Ok(consequence)
    }

    /// The count is a power of the second mass times a function of the ratio, whose logarithm is
    /// normal; weighting by that power only shifts its mean. So one integral does for both masses.
    fn average(&mut self, first: Mass, second: Mass, energy_j_kg: f64) {
        const SIGMAS: f64 = 12.0;
        let sigma = (first.log_variance + second.log_variance).sqrt();
        let log_ratio = first.log_mean() - second.log_mean();
        let catastrophic_within = (energy_j_kg / CATASTROPHIC_J_KG).ln().max(0.0);
        self.catastrophic_probability = normal_band(log_ratio, catastrophic_within, sigma);

        let centre = log_ratio - MASS_POWER * second.log_variance;
        let count = |z: f64| {
            normal_density(z) * fragments_per_unit_mass((centre + sigma * z).exp(), energy_j_kg)
        };
        let [low, high] = [-1.0, 1.0]
            .map(|side| ((side * catastrophic_within - centre) / sigma).clamp(-SIGMAS, SIGMAS));
        let pieces = [[-SIGMAS, low], [low, high], [high, SIGMAS]];
        let power = MASS_POWER * (second.log_mean() + 0.5 * MASS_POWER * second.log_variance);
        self.mean_fragments =
            power.exp() * pieces.iter().map(|&piece| integrate(piece, 8, count)).sum::<f64>();
    }
}

/// The fragments of a collision between `ratio` kg and 1 kg.
fn fragments_per_unit_mass(ratio: f64, energy_j_kg: f64) -> f64 {
    let (smaller, larger) = (ratio.min(1.0), ratio.max(1.0));
    let involved = if energy_j_kg * smaller > CATASTROPHIC_J_KG * larger {
        smaller + larger
    } else {
        // The smaller mass times the square of the speed in km/s.
        smaller * 2e-6 * energy_j_kg
    };
    0.1 * involved.powf(MASS_POWER) * FRAGMENT_SIZE_M.powf(-1.71)
}
