//! `horarium csp`, run as a user runs it.

#![cfg(feature = "cli")]

use assert_cmd::Command;

const TRIANGLE: &str = "c a triangle with a loop\np edge 3 4\ne 1 2\ne 2 3\ne 3 1\ne 2 2\n";
const ORDERED: &str = r#"<instance format="XCSP3" type="CSP">
  <variables> <array id="x" size="[3]"> 1..3 </array> </variables>
  <constraints> <ordered> <list> x[] </list> <operator> gt </operator> </ordered> </constraints>
</instance>"#;

/// The exit status, stdout and stderr.
fn csp(arguments: &[&str]) -> (i32, String, String) {
    let output =
        Command::new(env!("CARGO_BIN_EXE_horarium")).arg("csp").args(arguments).output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

fn on_file(name: &str, content: &str, flags: &[&str]) -> (i32, String, String) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    std::fs::write(&path, content).unwrap();
    csp(&[&[path.to_str().unwrap()], flags].concat())
}

#[test]
fn a_solution_is_printed_as_an_instantiation() {
    let (status, out, _) = on_file("a.xml", ORDERED, &[]);
    let expected = "s SATISFIABLE\nv <instantiation>\nv <list> x[0] x[1] x[2] </list>\n\
        v <values> 3 2 1 </values>\n";
    assert!(status == 0 && out.starts_with(expected), "{out}");
}

#[test]
fn a_graph_is_coloured_counted_or_refuted_and_its_loops_get_a_warning() {
    let (status, out, errors) = on_file("g.col", TRIANGLE, &["--colours", "4", "--count"]);
    assert!(
        status == 0 && out.contains("c solutions 24\n") && errors.contains("self-loops"),
        "{out}{errors}"
    );
    let (status, out, _) = on_file("g.col", TRIANGLE, &["--colours", "2"]);
    assert!(status == 1 && out.starts_with("s UNSATISFIABLE\n"), "{out}");
    assert_eq!(on_file("g.col", TRIANGLE, &["--colours", "99999999999"]).0, 0);
    assert_eq!(on_file("g.col", TRIANGLE, &["--colours", "0"]).0, 1);
}

#[test]
fn bad_files_exit_with_2_and_name_the_line() {
    let cases = [
        (
            "a.xml",
            ORDERED.replace("ordered", "circuit"),
            vec![],
            "a.xml: line 3: the element <circuit> is not supported",
        ),
        ("a.xml", ORDERED[..100].to_owned(), vec![], "a.xml: line 2"),
        ("a.xml", ORDERED.to_owned(), vec!["--colours", "3"], "--colours goes with a DIMACS graph"),
        ("g.col", TRIANGLE.to_owned(), vec![], "--colours K"),
        (
            "g.col",
            TRIANGLE.replace("e 2 3", "e 2 4"),
            vec!["--colours", "3"],
            "line 4: there is no vertex 4",
        ),
        (
            "g.col",
            TRIANGLE.replace("e 2 3\n", ""),
            vec!["--colours", "3"],
            "line 2: 4 edges are announced",
        ),
        (
            "g.col",
            "p edge 99999999999 0".to_owned(),
            vec!["--colours", "3"],
            "line 1: the graph is too large",
        ),
    ];
    for (name, content, flags, message) in cases {
        let (status, out, errors) = on_file(name, &content, &flags);
        assert!(status == 2 && out.is_empty() && errors.contains(message), "{message}: {errors}");
    }
}

#[test]
fn running_out_of_steps_is_unknown_and_gives_no_count() {
    let (status, out, _) =
        csp(&["--generate", "queens:13,12", "--no-structure", "--steps", "100000"]);
    assert!(status == 3 && out.starts_with("s UNKNOWN\n"), "{out}");
    let (status, out, _) = csp(&["--generate", "queens:14", "--count", "--steps", "100000"]);
    assert!(status == 3 && !out.contains("c solutions"), "{out}");
}

#[test]
fn flags_choose_the_parts_and_leave_the_count_alone() {
    for flags in [
        ["--propagator", "ac3ds", "--revision-order", "rev2"],
        ["--propagator", "maxrpc-simr", "--variable-order", "h2-dd-mul"],
        ["--variable-order", "bz3", "--no-restarts", "--no-memory"],
    ] {
        let (status, out, _) = csp(&[&["--generate", "queens:7", "--count"], &flags[..]].concat());
        assert!(status == 0 && out.contains("c solutions 40\n"), "{flags:?}: {out}");
    }
}

#[test]
fn one_seed_gives_one_solution_and_another_seed_another() {
    let values = |seed| {
        csp(&["--generate", "queens:2000", "--seed", seed]).1.lines().nth(3).unwrap().to_owned()
    };
    assert_eq!(values("1"), values("1"));
    assert_ne!(values("1"), values("2"));
}
