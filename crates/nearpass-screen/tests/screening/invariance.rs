//! No setting changes a bit of the result.

use nearpass_frames::{Instant, Span};
use nearpass_screen::{Approach, Filter, Object, Search};

use crate::orbits::{at, volume};
use crate::population::{Dice, PERIOD_S, period};

/// Populations small enough for each object to be held against all, and large enough to be sorted.
fn cases() -> impl Iterator<Item = (u64, Vec<Object>, Vec<Approach>)> {
    [(100, 4), (101, 4), (102, 4), (103, 24), (104, 24)].into_iter().map(|(seed, families)| {
        let objects = Dice::new(seed).population(families);
        let (approaches, _) = Search::new(period()).collect(&objects);
        assert!(approaches.len() > 3 * families, "seed {seed}: {}", approaches.len());
        (seed, objects, approaches)
    })
}

fn assert_same(found: &[Approach], expected: &[Approach], case: &str) {
    let difference = found.iter().zip(expected).find(|(one, other)| one != other);
    assert_eq!(difference, None, "{case}");
    assert_eq!(found.len(), expected.len(), "{case}");
}

#[test]
fn steps_filters_and_pads_change_nothing() {
    let plain = Search::new(period());
    let mut searches: Vec<Search> =
        [17, 100, 600].map(|step_s| plain.clone().step_s(step_s)).into();
    searches.extend(Filter::ALL.map(|filter| plain.clone().without(filter)));
    searches.push(Filter::ALL.into_iter().fold(plain.clone(), |search, f| search.pad_m(f, 0.0)));
    for (seed, objects, expected) in cases() {
        let unfiltered = Filter::ALL.into_iter().fold(plain.clone(), Search::without);
        for search in searches.iter().chain((objects.len() < 50).then_some(&unfiltered)) {
            assert_same(
                &search.collect(&objects).0,
                &expected,
                &format!("seed {seed}, {search:?}"),
            );
        }
    }
}

#[test]
fn threads_change_nothing() {
    for (seed, objects, expected) in cases() {
        for threads in [1, 5] {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let (found, _) = pool.install(|| Search::new(period()).collect(&objects));
            assert_same(&found, &expected, &format!("seed {seed}, {threads} threads"));
        }
    }
}

#[test]
fn slices_add_up_to_the_whole_even_if_cut_at_an_approach() {
    for (seed, objects, expected) in cases() {
        let mut cuts: Vec<Instant> = [0.0, 1234.5, 1234.6, PERIOD_S].map(at).into();
        for at_edge in [false, true] {
            let of_kind = expected.iter().filter(|approach| approach.at_edge == at_edge);
            cuts.extend(of_kind.step_by(expected.len() / 8).map(|approach| approach.tca));
        }
        cuts.sort();
        let slices = cuts.array_windows().map(|&[start, stop]| Span::new(start, stop));
        let found: Vec<Approach> = slices
            .flat_map(|slice| Search::new(period()).slice(slice).collect(&objects).0)
            .collect();
        assert_same(&found, &expected, &format!("seed {seed}"));
    }
}

#[test]
fn a_focus_finds_its_own_part_of_the_whole() {
    for (seed, objects, all) in cases() {
        let choices: [fn(usize) -> bool; 3] = [|i| i == 7, |i| i % 5 == 0, |i| i % 9 != 0];
        for is_chosen in choices {
            let with_focus =
                |(index, object): (usize, &Object)| object.clone().with_focus(is_chosen(index));
            let focused: Vec<Object> = objects.iter().enumerate().map(with_focus).collect();
            let mut expected = all.clone();
            expected.retain(|approach| approach.objects.into_iter().any(is_chosen));
            assert_same(
                &Search::new(period()).collect(&focused).0,
                &expected,
                &format!("seed {seed}"),
            );
        }
    }
}

#[test]
fn trying_a_volume_on_an_approach_agrees_with_a_search_by_that_volume() {
    let (search, candidate) = (Search::new(period()), volume("box:1x12x8km"));
    let objects = Dice::new(105).population(12);
    let [wide, narrow] = [volume("sphere:20km"), candidate].map(|volume| -> Vec<Object> {
        objects.iter().map(|object| object.clone().with_volume(volume)).collect()
    });
    let tried = search
        .collect(&wide)
        .0
        .into_iter()
        .map(|a| (a.objects, a.tca, search.enters(&wide, &a, candidate)));
    let entered: Vec<_> = tried.filter(|(.., owners)| owners.contains(&true)).collect();
    let found = search.collect(&narrow).0.into_iter();
    let expected: Vec<_> =
        found.map(|a| (a.objects, a.tca, a.passes.map(|pass| pass.is_some()))).collect();
    assert!(expected.len() > 20);
    assert_eq!(entered, expected);
}
