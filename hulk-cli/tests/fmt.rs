//! `hulk fmt`: the style, and what it does to files.

use std::fs;
use std::path::Path;

use assert_cmd::Command;
use assert_cmd::cargo::cargo_bin_cmd;
use tempfile::TempDir;

const UNTIDY: &str = "print( 1+2 );";
const TIDY: &str = "print(1 + 2);\n";

fn fmt(folder: &Path) -> Command {
    let mut command = cargo_bin_cmd!("hulk");
    command.current_dir(folder).arg("fmt");
    command
}

fn folder_with(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

fn read(folder: &TempDir, name: &str) -> String {
    fs::read_to_string(folder.path().join(name)).unwrap()
}

#[test]
fn has_one_style() {
    let untidy = "
type Stack(size:Number)inherits Sized(size){ // grows upwards

items=new Number[size]{i->0};


/* Fails when empty. */ top()=>self.items[self.count-1];}
function grade(n)=>if(n>=90)\"A\" elif(n>=60)\"B\" else \"F\";
function energy(mass_in_kilograms,speed_in_metres,height_in_metres)=>mass_in_kilograms*speed_in_metres**2/2+mass_in_kilograms*9.810*height_in_metres+resting_energy;
let a=1,b=2 in while(a<b&&true){if(a==1){each([1,2],(x)=>{print(x)})}else print(
// nothing yet
0);}";
    let tidy = "\
type Stack(size: Number) inherits Sized(size) { // grows upwards
    items = new Number[size]{ i -> 0 };

    /* Fails when empty. */ top() => self.items[self.count - 1];
}
function grade(n) =>
    if (n >= 90) \"A\"
    elif (n >= 60) \"B\"
    else \"F\";
function energy(mass_in_kilograms, speed_in_metres, height_in_metres) =>
    mass_in_kilograms * speed_in_metres ** 2 / 2
        + mass_in_kilograms * 9.810 * height_in_metres
        + resting_energy;
let a = 1, b = 2 in
    while (a < b && true) {
        if (a == 1) {
            each([1, 2], (x) => {
                print(x)
            })
        } else
            print(
                // nothing yet
                0
            );
    }
";
    fmt(Path::new(".")).arg("-").write_stdin(untidy).assert().success().stdout(tidy);
}

#[test]
fn formats_the_hulk_files_of_a_folder() {
    let loose = "// hulk: dialect=loose\nprint  1;";
    let folder = folder_with(&[
        ("a.hulk", UNTIDY),
        ("in/b.hulk", UNTIDY),
        ("c.txt", UNTIDY),
        ("d.hulk", loose),
    ]);
    fmt(folder.path()).arg(".").assert().success().stdout("").stderr("");
    let texts = ["a.hulk", "in/b.hulk", "c.txt", "d.hulk"].map(|name| read(&folder, name));
    assert_eq!(texts, [TIDY, TIDY, UNTIDY, loose]);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 4, "a temporary file is left");

    let refusal = "hulk: cannot format 'd.hulk': it is in the Loose dialect.\n";
    fmt(folder.path()).arg("d.hulk").assert().code(64).stderr(refusal);
}

#[test]
fn check_shows_a_diff_and_changes_nothing() {
    let folder = folder_with(&[("untidy.hulk", UNTIDY), ("tidy.hulk", TIDY)]);
    fmt(folder.path()).args(["--check", "tidy.hulk"]).assert().success().stdout("");
    let diff = "untidy.hulk is not formatted:\n    - print( 1+2 );\n    + print(1 + 2);\n";
    fmt(folder.path()).args(["--check", "tidy.hulk", "untidy.hulk"]).assert().code(1).stdout(diff);
    assert_eq!(read(&folder, "untidy.hulk"), UNTIDY);
}

#[test]
fn reports_a_broken_or_missing_file_and_goes_on() {
    let folder = folder_with(&[("broken.hulk", "print( 1+ );"), ("fine.hulk", UNTIDY)]);
    fmt(folder.path())
        .args(["--error-format", "course", "broken.hulk", "absent.hulk", "fine.hulk"])
        .assert()
        .code(2)
        .stderr(
            "(1,10) SYNTACTIC: Missing expression after '+'.\n\
             hulk: cannot read 'absent.hulk': there is no such file.\n",
        );
    assert_eq!([read(&folder, "broken.hulk"), read(&folder, "fine.hulk")], ["print( 1+ );", TIDY]);
}

#[test]
fn keeps_the_encoding_and_the_line_ends() {
    let folder = folder_with(&[]);
    let path = folder.path().join("old.hulk");
    fs::write(&path, b"// a\xf1o\r\nprint( 1 );").unwrap();
    fmt(folder.path()).arg("old.hulk").assert().success();
    assert_eq!(fs::read(path).unwrap(), b"// a\xf1o\r\nprint(1);\r\n");
}

#[cfg(unix)]
#[test]
fn keeps_permissions_and_links() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = folder_with(&[("script.hulk", UNTIDY)]);
    let (script, link) = (folder.path().join("script.hulk"), folder.path().join("link.hulk"));
    fs::set_permissions(&script, fs::Permissions::from_mode(0o750)).unwrap();
    symlink("script.hulk", &link).unwrap();

    fmt(folder.path()).arg("link.hulk").assert().success();
    assert_eq!(read(&folder, "script.hulk"), TIDY);
    assert_eq!(fs::metadata(script).unwrap().permissions().mode() & 0o777, 0o750);
    assert!(link.is_symlink());
}
