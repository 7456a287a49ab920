//! A search is never lost to the output folder.

#![cfg(feature = "cli")]

mod support;

use support::Folder;

const LESSONS: &str = "subject,groups\nArt,G\nBotany,G\n";

fn saved_results(folder: &Folder) -> Vec<String> {
    let names = std::fs::read_dir(folder.path("out")).unwrap().map(|it| it.unwrap().file_name());
    names.filter_map(|name| name.into_string().ok()).filter(|it| it.starts_with("result")).collect()
}

#[test]
fn a_file_in_the_way_is_refused_before_the_search() {
    let folder = Folder::with("Lessons.csv", LESSONS);
    folder.put("out/style.css", "mine");
    // The earlier timetable is opened as the search begins, so its fault would be told first.
    let run = folder.run("solve Lessons.csv --from missing.json");
    assert!(run.status == 2 && run.stderr.contains("style.css is in the way"), "{}", run.stderr);
    assert_eq!((run.stdout.as_str(), saved_results(&folder).len()), ("", 0));
    assert_eq!(folder.run("solve Lessons.csv --first --formats csv").status, 0);
}

#[test]
fn a_result_that_cannot_be_written_is_saved_under_another_name() {
    let folder = Folder::with("Lessons.csv", LESSONS);
    folder.put("out/.horarium/lock/mine", "");
    let run = folder.run("solve Lessons.csv --first");
    let [saved] = &saved_results(&folder)[..] else { panic!("{}", run.stderr) };
    assert!(run.status == 2 && run.stderr.contains(saved), "{}", run.stderr);
    assert_eq!(folder.run(&format!("solve Lessons.csv -o other --from out/{saved}")).status, 0);
    let result = folder.json("other/result.json");
    assert_eq!(result["meetings"], folder.json(&format!("out/{saved}"))["meetings"]);
}
