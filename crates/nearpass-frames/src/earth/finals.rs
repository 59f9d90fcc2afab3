//! Reads the Bulletin A columns of the IERS file `finals2000A`.

use std::ops::Range;

use super::orientation::{Day, OrientationTable};
use super::{EarthDataError, ORIGIN_MJD};

const FILE: &str = "finals2000A";
const MJD: Range<usize> = 7..15;
const POLE_X: Range<usize> = 18..27;
const POLE_Y: Range<usize> = 37..46;
const UT1_FLAG: Range<usize> = 57..58;
const UT1: Range<usize> = 58..68;
const OFFSET_X: Range<usize> = 97..106;
const OFFSET_Y: Range<usize> = 116..125;

pub(super) fn parse(text: &str) -> Result<OrientationTable, EarthDataError> {
    let mut table = OrientationTable { first_day: 0, last_measured_day: 0, days: Vec::new() };
    for (line, number) in text.lines().zip(1..) {
        add_line(&mut table, line).map_err(|cause| EarthDataError::Line {
            file: FILE,
            line: number,
            cause,
        })?;
    }
    if table.days.is_empty() {
        return Err(EarthDataError::Empty(FILE));
    }
    Ok(table)
}

fn add_line(table: &mut OrientationTable, line: &str) -> Result<(), &'static str> {
    if line.trim().is_empty() {
        return Ok(());
    }
    let mjd = number(line, MJD, 1e5).ok_or("expected a Modified Julian Date in columns 8 to 15")?;
    // The file ends in dates that have no values yet.
    if line.trim_end().len() <= MJD.end {
        return Ok(());
    }
    let day = mjd as i64 - ORIGIN_MJD;
    if table.days.is_empty() {
        (table.first_day, table.last_measured_day) = (day, day - 1);
    } else if day != table.last_day() + 1 {
        return Err("the date does not follow that of the line before");
    }
    table.days.push(values(line)?);
    if line.get(UT1_FLAG) == Some("I") {
        table.last_measured_day = day;
    }
    Ok(())
}

fn values(line: &str) -> Result<Day, &'static str> {
    let pole =
        |columns| number(line, columns, 2.0).ok_or("expected polar motion in columns 19 to 46");
    let offset = |columns: Range<usize>| match line.get(columns.clone()).map(str::trim) {
        None | Some("") => Ok(0.0),
        // The older file `finals` has the far larger offsets from IAU 1980 in these columns.
        _ => number(line, columns, 30.0)
            .ok_or("expected dX and dY of IAU 2000A in columns 98 to 125"),
    };
    Ok(Day {
        pole_arcsec: [pole(POLE_X)?, pole(POLE_Y)?],
        ut1_minus_utc_s: number(line, UT1, 1e3).ok_or("expected UT1 - UTC in columns 59 to 68")?,
        celestial_offset_mas: [offset(OFFSET_X)?, offset(OFFSET_Y)?],
    })
}

fn number(line: &str, columns: Range<usize>, limit: f64) -> Option<f64> {
    let value: f64 = line.get(columns)?.trim().parse().ok()?;
    (value.abs() < limit).then_some(value)
}
