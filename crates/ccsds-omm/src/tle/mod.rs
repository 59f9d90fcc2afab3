//! Two-line element sets, with or without titles.

mod columns;

use ccsds_syntax::codec::{Context, Keep, Quoted, tle_line_number, trim};

use self::columns::Line;
use crate::catalog::completed;
use crate::{Header, MeanElements, Metadata, Omm, TleParameters, rules};

pub(crate) fn read(cx: &mut Context<'_>, keep: Keep<'_, Omm>) {
    let mut lines = cx.text().lines().map(trim).filter(|line| !line.is_empty()).peekable();
    while let Some(line) = lines.next().filter(|_| !cx.is_abandoned()) {
        let next_number = lines.peek().and_then(|next| tle_line_number(next));
        let (title, first) = match (tle_line_number(line), next_number) {
            (None, Some(1)) => (Some(line), lines.next()),
            (None, _) => {
                let message = format_args!("{} belongs to no element set", Quoted(line));
                cx.report(&rules::TLE_STRAY_TEXT, cx.span(line), message);
                continue;
            }
            (Some(1), _) => (None, Some(line)),
            (Some(_), _) => (None, None),
        };
        let second = first.and_then(|_| lines.next_if(|next| tle_line_number(next) == Some(2)));
        cx.begin(cx.span(first.unwrap_or(line)));
        match first.zip(second) {
            Some((first, second)) => {
                element_set(title, first, second, cx).into_iter().for_each(|omm| keep(omm, cx))
            }
            None => {
                let message = if first.is_some() {
                    "line 2 does not follow line 1"
                } else {
                    "line 2 has no line 1"
                };
                cx.report(&rules::TLE_LAYOUT, cx.places().start(), message);
            }
        }
    }
}

fn element_set(
    title: Option<&str>,
    first: &str,
    second: &str,
    cx: &mut Context<'_>,
) -> Option<Omm> {
    let (one, two) = (Line::checked(first, cx), Line::checked(second, cx));
    let read = assemble(title, one?, two?);
    read.inspect_err(|(field, what)| {
        cx.report(
            &rules::TLE_LAYOUT,
            cx.span(field),
            format_args!("{} is not {what}", Quoted(field)),
        );
    })
    .ok()
}

fn assemble<'a>(
    title: Option<&str>,
    one: Line<'a>,
    two: Line<'a>,
) -> Result<Omm, columns::Fault<'a>> {
    let number = one.catalog_number()?;
    if two.catalog_number()? != number {
        return Err((two.text(3..=7), "the catalogue number of line 1"));
    }
    let elements = MeanElements {
        epoch: one.epoch()?,
        inclination_deg: two.angle(9..=16, 180.0)?,
        ra_of_asc_node_deg: two.angle(18..=25, 360.0)?,
        eccentricity: two.fraction(27..=33)?,
        arg_of_pericenter_deg: two.angle(35..=42, 360.0)?,
        mean_anomaly_deg: two.angle(44..=51, 360.0)?,
        mean_motion_rev_day: Some(two.real(53..=63)?),
        ..MeanElements::default()
    };
    let tle = TleParameters {
        ephemeris_type: Some(one.integer(63..=63)?.unwrap_or(0)),
        classification_type: Some(one.text(8..=8))
            .filter(|class| *class != " ")
            .map(str::to_ascii_uppercase),
        norad_cat_id: Some(number),
        element_set_no: one.integer(65..=68)?,
        rev_at_epoch: two.integer(64..=68)?,
        bstar_per_earth_radius: Some(one.exponential(54..=61)?),
        mean_motion_dot_rev_day2: Some(one.real(34..=43)?),
        mean_motion_ddot_rev_day3: Some(one.exponential(45..=52)?),
        ..TleParameters::default()
    };
    let name = title.map_or("", |title| title.strip_prefix("0 ").unwrap_or(title).trim_start());
    let mut omm = Omm::new(
        Header::default(),
        Metadata::new(name, one.designator(), "TEME", "UTC"),
        "",
        elements,
    );
    omm.tle = Some(tle);
    Ok(completed(omm))
}
