//! Whether a matrix can be a covariance.

use ccsds_messages::cdm;
use ccsds_messages::oem::CovarianceAt;
use ccsds_messages::syntax::odm;
use nalgebra::{DMatrix, SymmetricEigen};

use super::{Fault, Inspection};
use crate::terms::{CDM_AXES, ODM_AXES, index, term_name};
use crate::validate::rules::{
    CORRELATION_RANGE, COVARIANCE_NOT_POSITIVE, COVARIANCE_PLACEHOLDER, WRONG_UNITS,
};
use crate::words::{length, short};

/// What the arithmetic that made a covariance may have cost its correlations.
const LEAST_TOLERANCE: f64 = 1e-9;
/// No orbit is predicted so well on any axis, but a sigma in kilometres is a number this small.
const LEAST_SIGMA_M: f64 = 0.02;

/// A fault, and the keyword of the term that shows it.
type TermFault = (String, Fault);

pub(super) fn check_cdm(covariance: &cdm::Covariance, part: usize, inspection: &mut Inspection) {
    let further = (covariance.drag_row.iter().flatten())
        .chain(covariance.srp_row.iter().flatten())
        .chain(covariance.thrust_row.iter().flatten());
    let terms: Vec<f64> = covariance.terms_m.iter().chain(further).copied().collect();
    let fault = unknown(covariance, &CDM_AXES)
        .or_else(|| indefinite(&terms, &CDM_AXES))
        .or_else(|| too_small(covariance));
    if let Some((keyword, fault)) = fault {
        inspection.report_keyword(part, &keyword, fault);
    }
}

pub(super) fn check_single(covariance: Option<&odm::Covariance>, inspection: &mut Inspection) {
    if let Some((keyword, fault)) = covariance.and_then(of_odm) {
        inspection.report_keyword(0, &keyword, fault);
    }
}

pub(super) fn check_segment(
    covariances: &[CovarianceAt],
    part: usize,
    inspection: &mut Inspection,
) {
    let places = inspection.places;
    let mut faults: Vec<_> = (covariances.iter().enumerate())
        .filter_map(|(at, entry)| Some((places.covariance(part, at), of_odm(&entry.covariance)?.1)))
        .collect();
    faults.sort_by_key(|(_, (rule, _))| rule.id);
    for of_one_rule in faults.chunk_by(|(_, (one, _)), (_, (other, _))| one == other) {
        inspection.report_first(of_one_rule.iter().cloned());
    }
}

fn of_odm(covariance: &odm::Covariance) -> Option<TermFault> {
    let in_metres = covariance.matrix_km().map(|row| row.map(|term| term * 1e6));
    unknown(&cdm::Covariance::from_matrix_m(in_metres), &ODM_AXES)
        .or_else(|| indefinite(&covariance.terms_km, &ODM_AXES))
}

fn unknown(covariance: &cdm::Covariance, axes: &[&str]) -> Option<TermFault> {
    let what = match (covariance.is_zero(), covariance.is_placeholder()) {
        (true, _) => "the position variances are all zero",
        (_, true) => "the position sigmas are ten Earth radii or more",
        _ => return None,
    };
    let message = format!("{what}: this is a placeholder for an unknown covariance");
    Some((term_name(axes, 0, 0), (&COVARIANCE_PLACEHOLDER, message)))
}

fn too_small(covariance: &cdm::Covariance) -> Option<TermFault> {
    let sigmas_m = [0, 1, 2].map(|axis| covariance.terms_m[index(axis, axis)].sqrt());
    let axis = sigmas_m.iter().position(|&sigma_m| 0.0 < sigma_m && sigma_m < LEAST_SIGMA_M)?;
    let (keyword, sigma) = (term_name(&CDM_AXES, axis, axis), length(sigmas_m[axis]));
    let message = format!("{keyword} is a sigma of {sigma}: the covariance seems to be in km**2");
    Some((keyword, (&WRONG_UNITS, message)))
}

/// The plainest sign that a lower triangle is not positive semidefinite.
fn indefinite(terms: &[f64], axes: &[&str]) -> Option<TermFault> {
    let size = (0..axes.len()).take_while(|&row| index(row, row) < terms.len()).count();
    if let Some(axis) = (0..size).find(|&axis| terms[index(axis, axis)] < 0.0) {
        let keyword = term_name(axes, axis, axis);
        let message = format!(
            "the variance {keyword} is negative, so the covariance is not positive semidefinite"
        );
        return Some((keyword, (&COVARIANCE_NOT_POSITIVE, message)));
    }
    let correlations = correlations(terms, size);
    if (&correlations + DMatrix::identity(size, size) * LEAST_TOLERANCE).cholesky().is_some() {
        return None;
    }
    let rounding = relative_rounding(terms).max(LEAST_TOLERANCE);
    let (row, column) = correlations.lower_triangle().iamax_full();
    let correlation = correlations[(row, column)];
    if correlation.abs() > 1.0 + 2.0 * rounding {
        let keyword = term_name(axes, row, column);
        let shown =
            if correlation.abs() < 1.01 { format!("{correlation:.9}") } else { short(correlation) };
        let message = format!(
            "{keyword} is a correlation of {shown}, so the covariance is not positive semidefinite"
        );
        return Some((keyword, (&CORRELATION_RANGE, message)));
    }
    [(3, "position covariance"), (size, "covariance")].into_iter().find_map(|(size, what)| {
        let block = correlations.view((0, 0), (size, size)).into_owned();
        let least = SymmetricEigen::try_new(block, f64::EPSILON, 1000)?.eigenvalues.min();
        let message = format!(
            "the {what} is not positive semidefinite: its correlations have an eigenvalue of {least:.1e}"
        );
        let fault = (term_name(axes, 0, 0), (&COVARIANCE_NOT_POSITIVE, message));
        (least < -(size as f64) * rounding).then_some(fault)
    })
}

/// A row with no variance is disregarded (CDM 5.2.8).
fn correlations(terms: &[f64], size: usize) -> DMatrix<f64> {
    let sigmas: Vec<f64> = (0..size).map(|axis| terms[index(axis, axis)].sqrt()).collect();
    DMatrix::from_fn(size, size, |row, column| match sigmas[row] * sigmas[column] {
        _ if row == column => 1.0,
        0.0 => 0.0,
        product => terms[index(row, column)] / product,
    })
}

/// By the longest of the terms. Fewer than four digits are round numbers, not rounded ones.
fn relative_rounding(terms: &[f64]) -> f64 {
    let digits = |term: &f64| {
        format!("{term:e}")
            .bytes()
            .take_while(|&byte| byte != b'e')
            .filter(u8::is_ascii_digit)
            .count()
    };
    let most = terms.iter().map(digits).max().unwrap_or(0).max(4);
    5.0 * 0.1_f64.powi(most as i32)
}
