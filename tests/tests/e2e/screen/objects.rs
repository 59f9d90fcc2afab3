//! Who is who, and what the objects file adds.

use nearpass_tests::Circle;

use super::{Sky, alpha, assert_near, beta, pair, value};

fn listed(circles: &[Circle], csv: impl AsRef<[u8]>) -> Sky {
    Sky::of(circles).with("objects.csv", csv)
}

#[test]
fn names_and_partial_designators_join_nothing() {
    for id in ["UNKNOWN", "1999-025"] {
        let circles = [
            Circle { name: "OBJECT A", id, originator: "NORTH", ..alpha() },
            Circle { name: "OBJECT A", id, originator: "SOUTH", ..beta() },
        ];
        let row = Sky::of(&circles).only_row("");
        assert_ne!(pair(&row)[0], pair(&row)[1]);
    }
}

#[test]
fn an_alias_joins_two_names() {
    let circles = [alpha(), Circle { id: "FLEET-7", ..beta() }];
    assert_eq!(Sky::of(&circles).rows("").len(), 1);
    let sky = listed(&circles, "id,aliases\n2020-001A,fleet-7\n");
    assert_eq!(sky.rows("--objects objects.csv").len(), 0);
}

#[test]
fn two_catalogue_numbers_are_never_joined() {
    let circles = [Circle { id: "40001", ..alpha() }, Circle { id: "40002", ..beta() }];
    let run = listed(&circles, "id,aliases\n40001,BETA\n").screen("--objects objects.csv").exits(0);
    assert_eq!(pair(&run.rows()[0]), ["40001", "40002"]);
    assert!(run.stderr.contains("40001, 40002: kept apart"), "{run:?}");
}

#[test]
fn the_radius_is_the_option_then_the_file_then_a_default_by_type() {
    let circles = [alpha(), Circle { name: "BETA DEB", ..beta() }];
    let sky = listed(&circles, "id,length_m,width_m,height_m\n2020-001A,2,3,6\n");
    for (options, hbr_m, source) in [
        ("--objects objects.csv --hbr 12", 12.0, "option"),
        ("--objects objects.csv", 3.5 + 1.0, "objects file + debris default"),
        ("", 5.0 + 1.0, "unknown type default + debris default"),
    ] {
        let row = sky.only_row(options);
        assert_eq!((row.number("hbr_m"), row.text("hbr_source")), (hbr_m, source));
    }
}

#[test]
fn a_box_at_a_known_attitude_is_hit_by_the_face_that_it_shows() {
    // Beta comes along the line 45° to the right of alpha's course.
    for (attitude, face_m2) in
        [("45,0,0", 18.0), ("-45,0,0", 12.0), ("45,90,0", 6.0), ("-45,0,90", 6.0)]
    {
        let csv = format!("id,length,width,height,yaw,pitch,roll\n2020-001A,2,3,6,{attitude}\n");
        let sky = listed(&[alpha().sigma_m(60.0), beta().sigma_m(80.0)], csv);
        let cdm = sky.cdm("--objects objects.csv --hbr 3.5 --method box-2d");
        assert_eq!(value(&cdm, "BOX_ATTITUDE"), attitude.replace(',', " "));
        let again = sky.run("assess out --format csv --method box-2d").exits(0).rows();
        // A small face in a round Gaussian of 100 m.
        let expected = face_m2 / (std::f64::consts::TAU * 1e4) * (-0.72_f64).exp();
        assert_near(value(&cdm, "COLLISION_PROBABILITY").parse().unwrap(), expected, 1e-3);
        assert_near(again[0].number("pc"), expected, 1e-3);
    }
}

#[test]
fn a_listed_object_has_its_own_volume_policy_and_contacts() {
    let csv = "id,aliases,volume,policy,mass_kg,maneuverable,email\n\
               44001,2020-002B,sphere:200m,geostationary,1000,yes,ops@example.org\n\
               2020-001A,,,,1,no,\n";
    let sky = listed(&[alpha().sigma_m(60.0), beta().sigma_m(80.0)], csv);
    let cdm = sky.cdm("--objects objects.csv --volume sphere:10m --hbr 2");
    assert_eq!(value(&cdm, "OBJECT_DESIGNATOR"), "44001");
    assert_eq!(value(&cdm, "VERDICT_RULE"), "geostationary/probability");
    assert_eq!(value(&cdm, "MANEUVERABLE"), "YES");
    // The keyword must be in upper case, so a comment keeps the address as it was given.
    assert!(cdm.contains("= OPS@EXAMPLE.ORG") && cdm.contains("= ops@example.org"), "{cdm}");
    // Johnson et al. 2001: 1,000 kg and 1 kg above 9 km/s break up into 2,986 fragments.
    assert_near(value(&cdm, "FRAGMENTS").parse().unwrap(), 2_986.0, 1e-3);
}

#[test]
fn a_spreadsheets_export_reads_like_a_clean_file() {
    let text = "\u{feff}Our fleet\r\n\r\nID;Radius (m);Notes\r\n2020-001a; 1,5 ;new\r\n;;\r\n2020-002B;2;\r\n";
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let run = listed(&[alpha(), beta()], utf16).screen("--objects objects.csv").exits(0);
    assert_eq!(run.rows()[0].number("hbr_m"), 3.5);
    assert!(run.stderr.contains("not used: Notes"), "{run:?}");
}

#[test]
fn a_fault_in_the_file_is_named_with_its_line() {
    for (csv, fault) in [
        ("id,radius_m\n1,2\n2,big\n", "line 3: `big` in column `radius_m` is not a number"),
        ("id,radius_m\n1,-2\n", "line 2: radius_m"),
        ("id,aliases\n1,2\n", "line 2: 1 and 2 are two catalogue numbers"),
        ("id,aliases\n1,x\n2,X\n", "line 3: X is already listed on line 2"),
        ("id,policy\n1,crewed\n", "line 2: policy"),
        ("id,length_m\n1,3\n", "line 2: a box needs"),
        ("id,yaw_deg\n1,3\n", "line 2: an attitude needs all"),
        ("id,yaw,pitch,roll\n1,0,0,0\n", "line 2: an attitude needs a box"),
        ("id,mass_kg\n,3\n", "line 2: no identifier"),
        ("radius_m,mass_kg\n1,3\n", "id"),
    ] {
        let run = listed(&[alpha(), beta()], csv).screen("--objects objects.csv").exits(2);
        assert!(run.stderr.contains("objects.csv") && run.stderr.contains(fault), "{run:?}");
    }
}

#[test]
fn a_catalogue_number_may_have_been_saved_as_a_real() {
    let sky = listed(&[alpha(), beta()], "id,aliases\n44001.0,2020-002B\n");
    assert_eq!(sky.only_row("--objects objects.csv").text("object1"), "44001");
}
