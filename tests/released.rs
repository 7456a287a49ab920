//! A program written against release 54df865, which uses each of its public items. It must go on
//! compiling as it is: add to it after a release, and never change it to suit the crate.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::PathBuf;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use horarium::csp::{
    self, Answer, Consistency, Counters, Method, NonBinary, Problem, Report, RevisionOrder,
    Settings, Var, VariableOrder,
};
use horarium::{
    Error, Formats, Input, Options, Progress, Solution, Status, UnknownFormat, Verification,
};

fn shared<T: Send + Sync + Unpin>() {}
fn data<T: Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static>() {}
fn value<T: Copy + Debug + Eq + Send + Sync + 'static>() {}
fn error<T: std::error::Error + Send + Sync + UnwindSafe + RefUnwindSafe + 'static>() {}

// These hold if they compile.
const _: fn() = || {
    fn default<T: Default + Clone + Debug>() {}
    fn ordered<T: Ord + Hash>() {}
    fn comparable<T: PartialEq>() {}
    fn equal<T: Eq>() {}
    fn copied<T: Copy>() {}
    fn shown<T: Display>() {}
    fn stored<T: serde::Serialize + serde::de::DeserializeOwned>() {}

    let _ = [data::<Input>, data::<Options>, data::<Verification>, data::<Progress>];
    let _ = [data::<Settings>, data::<Report>, data::<Answer>, data::<csp::Solution>];
    let _ = [shared::<Solution<'static>>, shared::<Problem>];
    let _ = [error::<Error>, error::<UnknownFormat>];
    let _ = [value::<Status>, value::<Formats>, value::<Var>, value::<Counters>, value::<Method>];
    let _ = [value::<Consistency>, value::<RevisionOrder>, value::<NonBinary>];
    let _ = [value::<VariableOrder>, shown::<VariableOrder>, ordered::<Var>, stored::<Status>];
    let _ = [default::<Options>, default::<Formats>, default::<Settings>, default::<Problem>];
    let _ = [default::<Counters>, comparable::<Progress>, copied::<Progress>];
    let _ = [equal::<Answer>, equal::<csp::Solution>];
};

#[cfg(feature = "cli")]
const _: fn() = || {
    fn flag<T: clap::ValueEnum>() {}

    let _: fn() -> std::process::ExitCode = horarium::cli::main;
    let _ = [flag::<Method>, flag::<Consistency>, flag::<RevisionOrder>, flag::<NonBinary>];
};

/// No wildcard, since the release let a program list them all.
fn exit_status(status: Status) -> u8 {
    match status {
        Status::Solved => 0,
        Status::Impossible => 1,
        Status::Unknown => 3,
    }
}

fn told(progress: Progress) -> String {
    match progress {
        Progress::Deciding { placed, meetings, .. } => {
            format!("deciding {:?}", [placed, meetings] as [usize; 2])
        }
        Progress::Explaining { conflicts, .. } => format!("explaining {:?}", [conflicts, 0usize]),
        Progress::Improving { steps, cost, .. } => {
            format!("improving {:?}", (steps, cost) as (u64, f64))
        }
        _ => "other".into(),
    }
}

fn options() -> Options {
    let mut options = Options::default();
    options.time = None::<Duration>;
    options.first = false;
    options.seed = 1u64;
    options.threads = Some(1usize);
    options.steps = Some(1_000u64);
    options.from = None::<PathBuf>;
    options.stop = Arc::new(AtomicBool::new(false));
    options.engine = Settings::default();
    options
}

#[test]
fn the_main_job_works_as_released() -> Result<(), Box<dyn std::error::Error>> {
    let folder = tempfile::tempdir()?;
    let lessons = folder.path().join("Lessons.csv");
    std::fs::write(&lessons, "subject,groups,per week\nAlgebra,G1,3\nOptics,G1,2\n")?;
    let input: Input = Input::load([&lessons])?;
    let warnings: String = input.warnings();
    assert!(warnings.contains("16 weeks"), "{warnings}");

    let heard = Mutex::new(Vec::new());
    let solution: Solution<'_> =
        input.solve(&options(), |progress| heard.lock().unwrap().push(told(progress)))?;
    assert_eq!(exit_status(solution.status()), 0);
    let json: String = solution.to_json()?;
    let result: PathBuf = solution.write(folder.path().join("out"), Formats::JSON)?;
    assert_eq!(std::fs::read_to_string(&result)?, json);

    let Verification { faults, cost, .. } = input.verify(&result)?;
    assert_eq!((faults, cost), (Vec::<String>::new(), solution.cost()));
    let mut again = options();
    again.from = Some(result);
    assert_eq!(input.solve(&again, |_| {})?.cost(), cost);

    let missing: Error = Input::load(["no such file.xlsx"]).unwrap_err();
    assert!(missing.to_string().contains("no such file.xlsx"));
    assert_eq!("html,xlsx,ics,csv".parse::<Formats>()?, Formats::ALL);
    let unknown: UnknownFormat = "pdf".parse::<Formats>().unwrap_err();
    assert!(unknown.to_string().contains("pdf"));
    Ok(())
}

fn every_setting() -> Vec<Settings> {
    use Consistency::*;
    use VariableOrder::*;

    let mut base = Settings::default();
    (base.restarts, base.memory, base.structure) = (true, true, false);
    (base.seed, base.time, base.steps) = (1u64, None::<Duration>, Some(100_000_000u64));
    let mut all = Vec::new();
    let mut with = |change: &dyn Fn(&mut Settings)| {
        let mut settings = base.clone();
        change(&mut settings);
        all.push(settings);
    };
    for method in [Method::Both, Method::Mac, Method::Nrs, Method::NrsPublished] {
        with(&|it| it.method = method);
    }
    for consistency in
        [Ac3, Ac3d, Ac3dl, Ac3ds, AcBit, MaxrpcSim, MaxrpcSimr, MaxrpcBit, LmaxrpcRm, MaxrpcRm]
    {
        with(&|it| it.consistency = consistency);
    }
    for order in [RevisionOrder::Arc, RevisionOrder::Var, RevisionOrder::Rev, RevisionOrder::Rev2] {
        with(&|it| it.revision_order = order);
    }
    for non_binary in [NonBinary::Auto, NonBinary::Gtr, NonBinary::Gtr2, NonBinary::Gac3rm] {
        with(&|it| it.non_binary = non_binary);
    }
    let near = Neighbourhood { depth: 1u8, over_degree: true, product: true };
    for order in [Dom, DomFutdeg, Bz3, DomDeg, DomDdeg, DomWdeg, Abs, Adw, near] {
        assert_eq!(order.to_string().parse(), Ok::<_, String>(order));
        with(&|it| it.variable_order = order);
    }
    all
}

#[test]
fn the_engine_works_as_released() {
    let mut problem = Problem::new();
    let vars: Vec<Var> = (0..3).map(|_| problem.variable(1..=4i64)).collect();
    problem.all_different(&vars);
    problem.constrain(&vars, |values: &[i64]| values[0] + values[1] == values[2]);
    for settings in every_setting() {
        let Report { answer, solutions, counters, .. } = problem.solve(&settings);
        let solution: csp::Solution = match answer {
            Answer::Satisfiable(solution) => solution,
            Answer::Unsatisfiable | Answer::Unknown => panic!("no solution with {settings:?}"),
        };
        assert_eq!(solution.value(vars[0]) + solution.value(vars[1]), solution.value(vars[2]));
        assert_eq!((solutions, problem.count(&settings).solutions), (None, Some(4u64)));

        let Counters { steps, checks, revisions, selections, updates, .. } = counters;
        let Counters { nodes, failures, restarts, nrs_steps, .. } = counters;
        let parts: [u64; 8] =
            [checks, revisions, selections, updates, nodes, failures, restarts, nrs_steps];
        assert!(steps > 0u64 && parts.iter().any(|&count| count > 0));
    }
}
