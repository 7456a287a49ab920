use rust_xlsxwriter::Format;

use super::*;
use crate::model::{Column, Kind, Origin};

fn lessons(text: &str, headers: &[&str]) -> Vec<String> {
    cells(&model(&[("list.csv", text)]), "Lessons", headers)
}

#[test]
fn a_flat_list_is_read_in_each_language_whatever_other_columns_it_has() {
    for header in [
        "No.,Course Code,Course Title,Section,Instructor Name,Instructor Email,Hours per week,No. \
         of students",
        "№,Код,Наименование дисциплины,Учебная группа,ФИО преподавателя,Кафедра,Пар в \
         неделю,Кол-во студентов",
        "№ з/п,Шифр,Назва дисципліни,Група,Викладач,Примітка,Пар на тиждень,Кількість студентів",
        "Nº,Clave,Nombre de la asignatura,Grupo,Profesor,Correo,Horas semanales,Número de alumnos",
        "Ordem,Código,Disciplina,Turma,Professor(a),Obs,Aulas por semana,Vagas",
        "N°,Code,Matière,Groupe,Enseignant(e),Remarque,Heures par semaine,Effectif",
        "Nr.,Kürzel,Lehrveranstaltung,Gruppe,Dozent/in,ECTS,SWS,Anzahl Teilnehmer",
        "Sıra,Ders Kodu,DERSİN ADI,Şube,ÖĞRETİM ELEMANI,AKTS,Haftalık Saat,Öğrenci Sayısı",
        "No,Kode MK,Nama Mata Kuliah,Kelas,Dosen Pengampu,Keterangan,Jam per Minggu,Jumlah \
         Mahasiswa",
    ] {
        let text = format!("{header}\n1,X1,Maths,G-1,Ann,x,2,30");
        let found = lessons(&text, &["subject", "groups", "lecturers", "per week", "students"]);
        assert_eq!(found, ["Maths / G-1 / Ann / 2 / 30"], "{header}");
    }
}

#[test]
fn a_familiar_header_over_other_values_is_not_read() {
    let text = "Mata Kuliah,SKS,Jam,Minggu,Section,Availability\nSeni,3,08.00,awal,01,Open";
    assert_eq!(
        lessons(text, &["groups", "duration", "per week", "weeks", "available"]),
        [" / 3 / 1 /  / "]
    );
}

#[test]
fn a_section_divides_a_class_in_whichever_order_they_come() {
    assert_eq!(
        lessons("Course,Class,Section\na,BSc-1,A\nb,BSc-2,A", &["groups"]),
        ["BSc-1/A", "BSc-2/A"]
    );
    assert_eq!(
        lessons("Course,Section,Class\na,A,BSc-1\nb,A,BSc-2", &["groups"]),
        ["BSc-1 A", "BSc-2 A"]
    );
}

#[test]
fn a_type_gets_its_commonest_spelling() {
    assert_eq!(lessons("subject,type\na,LAB\nb,lab\nc,lab", &["type"]), ["lab"; 3]);
}

#[test]
fn an_official_form_gives_a_lesson_for_each_type_and_a_stream_for_a_merged_cell() {
    let rows = [
        "Расчёт нагрузки",
        "Дисциплина|Группа|Студентов|Часов в семестре|||Преподаватель",
        "|||Лекции|Лаб.|Экзамен",
        "1|2|3|4|5|6|7",
        "Физика|А-1|20|32|16|7,2|Иванов И.И.",
        "|А-2|25||-|6|Иванов  И. И.",
        "Итого|||32|16",
        "Зав. кафедрой ________",
    ];
    let bytes = xlsx("Кафедра", &rows, |sheet| {
        for (top, left, bottom, right, text) in
            [(1, 3, 1, 5, "Часов в семестре"), (4, 0, 5, 0, "Физика"), (4, 3, 5, 3, "32")]
        {
            sheet.merge_range(top, left, bottom, right, text, &Format::new()).unwrap();
        }
        sheet.set_row_hidden(5).unwrap();
    });
    let reading = read_bytes(&[("form.xlsx", &bytes)]);
    assert_eq!(reading.layouts[0].left_out.iter().map(|row| row.0).collect::<Vec<_>>(), [4, 7, 8]);
    assert!(said(&reading, Severity::Note).iter().any(|note| note.ends_with("There are 1.")));
    let model = usable(reading);
    let found = cells(&model, "Lessons", &["type", "groups", "per week", "students"]);
    assert_eq!(found, ["Лекции / А-1; А-2 / 1 / 45", "Лаб. / А-1 / 0.5 / 20"]);
    assert_eq!(
        (model.lecturers.len(), model.lessons[0].origin.addresses()),
        (1, vec!["Кафедра!5:5".into(), "Кафедра!6:6".into()])
    );
}

#[test]
fn a_subject_that_starts_with_total_is_not_a_total() {
    let text =
        "Course,Teacher,Hours\nArt,Ann,2\nTotal Quality Management,Bo,2\nTotal for the term,,4";
    assert_eq!(lessons(text, &["subject"]), ["Art", "Total Quality Management"]);
}

#[test]
fn rows_of_one_stream_are_one_lesson_and_their_cells_are_not_offered_for_repair() {
    let model = model(&[(
        "list.csv",
        "Subject,Group,Teacher,Stream,Students\nArt,G1,,7,10\nArt,G2,Ann,7,12\nLaw,G1,Bo,7,10",
    )]);
    assert_eq!(
        cells(&model, "Lessons", &["groups", "lecturers", "students"]),
        ["G1; G2 / Ann / 22", "G1 / Bo / 10"]
    );
    let Origin::Row { table, .. } = &model.lessons[0].origin else { panic!("a row has no origin") };
    assert!(!table.column(Column::Students).unwrap().editable);
}

#[test]
fn subgroups_of_two_and_of_three_are_different_splits() {
    let text = "Предмет,Группа\n\"Химия, п/г 1\",А\n\"Химия, п/г 2\",А\nЯзык (п/г 1),А\n\
                Язык (п/г 3),А\nЧерчение,А/2";
    let model = model(&[("list.csv", text)]);
    assert_eq!(cells(&model, "Lessons", &["groups"]), ["А/1", "А/2", "А/1 (3)", "А/3 (3)", "А/2"]);
    assert_eq!(model.students.atoms.len(), 4);
}

#[test]
fn commas_and_slashes_part_names_only_where_that_is_plain() {
    let lecturers = |cells: &str| lessons(&format!("Course,Teacher\n{cells}"), &["lecturers"]);
    assert_eq!(
        lecturers("a,\"García López, Juan\"\nb,\"Lee, Ann\""),
        ["García López, Juan", "Lee, Ann"]
    );
    assert_eq!(lecturers("a,\"Ann Lee, Bo Wu\"\nb,Bo Wu\nc,TBA"), ["Ann Lee; Bo Wu", "Bo Wu", ""]);
    assert_eq!(lecturers("a,\"Budi, S.T., M.T., Sari, M.Pd.\""), ["Budi, S.T., M.T.; Sari, M.Pd."]);
    let groups = lessons(
        "Course,Group\na,IF-3A/IF-3B\nb,IF-3A\nc,IF-3B\nd,IF-3 (A dan B)\ne,Art and Design",
        &["groups"],
    );
    assert_eq!(groups, ["IF-3A; IF-3B", "IF-3A", "IF-3B", "IF-3A; IF-3B", "Art and Design"]);
}

#[test]
fn loads_in_each_unit_become_meetings() {
    for (header, value, meant) in [
        ("Hours per week", "3", "3 / 1"),
        ("Часов в неделю", "3", "1.5 / 1"),
        ("Total hours", "24", "1.5 / 1"),
        ("Credits", "2", "2 / 1"),
        ("Hours", "2+1", "3 / 1"),
        ("SKS", "3 sks", "1 / 3"),
    ] {
        assert_eq!(
            lessons(&format!("Subject,Group,{header}\na,G,{value}"), &["per week", "duration"]),
            [meant],
            "{header}"
        );
    }
    assert_eq!(
        lessons("Course,Group,L-T-P\na,G,3-0-2", &["type", "per week"]),
        ["lecture / 3", "lab / 2"]
    );
    assert_eq!(lessons("Course,Group,Duration\na,G,90\nb,G,3:00", &["duration"]), ["1", "2"]);
}

#[test]
fn codes_are_looked_up_on_other_sheets() {
    let model = model(&[
        ("courses.csv", "Code,Course name,Credits\nC1,Art,3\nC2,Law,2"),
        ("plan.csv", "Course code,Group,Teacher ID,Helper\nC2,G1,T1,T2"),
        ("staff.csv", "ID,Full name\nT1,Ann\nT2,Ann"),
    ]);
    assert_eq!(
        cells(&model, "Lessons", &["subject", "per week", "lecturers"]),
        ["Law / 2 / Ann; Ann (T2)"]
    );
}

#[test]
fn availability_may_have_a_row_for_each_day_and_bells_a_sheet() {
    let model = model(&[
        ("list.csv", "Subject,Teacher\nArt,Ann"),
        ("bells.csv", "Start,End\n8:30,9:30\n09.30,10.30"),
        (
            "Teacher availability.csv",
            "Teacher,Day,From,To\nAnn,Monday,8:30,9:30\nAnn,Friday,8:00,11:00",
        ),
    ]);
    assert_eq!(cells(&model, "Lecturers", &["name", "available"]), ["Ann / Mon 1; Fri"]);
}

#[test]
fn electives_of_one_basket_share_no_student_and_start_together() {
    let text = "Course,Dept,Semester,Faculty,Basket\nArt,CS,1,Ann,B1\nLaw,CS,1,Bo,B1\n\
                Art,EE,1,Ann,B1\nMaths,CS,3,Cy,None";
    let model = model(&[("list.csv", text)]);
    let groups = ["CS 1/Art (B1); EE 1/Art (B1)", "CS 1/Law (B1)", "CS 3"];
    assert_eq!(
        (cells(&model, "Lessons", &["groups"]), model.rules[0].kind),
        (groups.map(String::from).to_vec(), Kind::SameTime)
    );
}

#[test]
fn each_department_may_have_its_own_sheet() {
    let model = model(&[
        ("Physics.csv", "Subject,Group\nOptics,G1"),
        ("Law.csv", "Turma,Disciplina\ng1,Direito"),
    ]);
    assert_eq!((model.lessons.len(), model.groups.len()), (2, 1));
}

#[test]
fn latin_and_cyrillic_twins_are_one_group_but_in_the_clean_workbook_get_a_warning() {
    let reading = read(&[("list.csv", "Subject,Group\na,A-1\nb,А-1")]);
    assert_says(&reading, Severity::Note, "list!B3: \"А-1\" is read as \"A-1\".");
    assert_eq!(usable(reading).groups.len(), 1);
    let reading = read(&[("Lessons.csv", "subject,groups\na,A-1\nb,А-1")]);
    assert_says(&reading, Severity::Warning, "another alphabet");
    assert_eq!(usable(reading).groups.len(), 2);
}

#[test]
fn a_list_without_groups_says_that_students_may_clash() {
    let reading = read(&[("list.csv", "Subject,Teacher\na,Ann")]);
    assert!(said(&reading, Severity::Warning)[0].contains("who attends"));
}

#[test]
fn a_choice_of_rooms_in_words_or_with_a_slash_makes_no_further_room() {
    let text = "Course,Room\na,A1 or A2\nb,102\nc,102/103\nd,3/101\ne,Sala o Lab";
    assert_eq!(lessons(text, &["rooms"]), ["A1; A2", "102", "102; 103", "3/101", "Sala o Lab"]);
}

#[test]
fn a_row_number_does_not_stand_in_for_a_blank_subject() {
    assert_eq!(
        lessons("Nr.,Veranstaltung,Gruppe\n1,Mathe,G1\n2,,G2", &["subject"]),
        ["Mathe", "Mathe"]
    );
}
