//! `hulk fmt`: the style, and what it does to files.

use std::fs;

use crate::sandbox::Sandbox;

const UNTIDY: &str = "print( 1+2 );";
const TIDY: &str = "print(1 + 2);\n";

fn read(sandbox: &Sandbox, name: &str) -> String {
    fs::read_to_string(sandbox.path(name)).unwrap()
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
    Sandbox::new(&[]).piped(&["fmt", "-"], untidy).prints(tidy);
}

#[test]
fn formats_the_hulk_files_of_a_folder() {
    let loose = "// hulk: dialect=loose\nprint  1;";
    let sandbox = Sandbox::new(&[
        ("a.hulk", UNTIDY),
        ("in/b.hulk", UNTIDY),
        ("c.txt", UNTIDY),
        ("d.hulk", loose),
    ]);
    sandbox.hulk(&["fmt", "."]).prints("");
    let texts = ["a.hulk", "in/b.hulk", "c.txt", "d.hulk"].map(|name| read(&sandbox, name));
    assert_eq!(texts, [TIDY, TIDY, UNTIDY, loose]);
    assert_eq!(fs::read_dir(sandbox.path(".")).unwrap().count(), 4, "a temporary file is left");

    let refusal = "hulk: cannot format 'd.hulk': it is in the Loose dialect.";
    sandbox.hulk(&["fmt", "d.hulk"]).refuses(64, refusal);
}

#[test]
fn check_shows_a_diff_and_changes_nothing() {
    let sandbox = Sandbox::new(&[("untidy.hulk", UNTIDY), ("tidy.hulk", TIDY)]);
    sandbox.hulk(&["fmt", "--check", "tidy.hulk"]).prints("");
    let diff = "untidy.hulk is not formatted:\n    - print( 1+2 );\n    + print(1 + 2);\n";
    assert_eq!(sandbox.hulk(&["fmt", "--check", "tidy.hulk", "untidy.hulk"]).exits(1).output, diff);
    assert_eq!(read(&sandbox, "untidy.hulk"), UNTIDY);
}

#[test]
fn reports_a_broken_or_missing_file_and_goes_on() {
    let sandbox = Sandbox::new(&[("broken.hulk", "print( 1+ );"), ("fine.hulk", UNTIDY)]);
    sandbox
        .hulk(&["fmt", "--error-format", "course", "broken.hulk", "absent.hulk", "fine.hulk"])
        .refuses(
            2,
            "(1,10) SYNTACTIC: Missing expression after '+'.\n\
             hulk: cannot read 'absent.hulk': there is no such file.",
        );
    assert_eq!(
        [read(&sandbox, "broken.hulk"), read(&sandbox, "fine.hulk")],
        ["print( 1+ );", TIDY]
    );
}

#[test]
fn keeps_the_encoding_and_the_line_ends() {
    let sandbox = Sandbox::new(&[]);
    let path = sandbox.path("old.hulk");
    fs::write(&path, b"// a\xf1o\r\nprint( 1 );").unwrap();
    sandbox.hulk(&["fmt", "old.hulk"]).prints("");
    assert_eq!(fs::read(path).unwrap(), b"// a\xf1o\r\nprint(1);\r\n");
}

#[cfg(unix)]
#[test]
fn keeps_permissions_and_links() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let sandbox = Sandbox::new(&[("script.hulk", UNTIDY)]);
    let (script, link) = (sandbox.path("script.hulk"), sandbox.path("link.hulk"));
    fs::set_permissions(&script, fs::Permissions::from_mode(0o750)).unwrap();
    symlink("script.hulk", &link).unwrap();

    sandbox.hulk(&["fmt", "link.hulk"]).prints("");
    assert_eq!(read(&sandbox, "script.hulk"), TIDY);
    assert_eq!(fs::metadata(script).unwrap().permissions().mode() & 0o777, 0o750);
    assert!(link.is_symlink());
}

#[test]
fn keeps_hard_links_together() {
    for untidy in [UNTIDY, "print(1+2);", "print(1      +      2);"] {
        let sandbox = Sandbox::new(&[("a.hulk", untidy)]);
        fs::hard_link(sandbox.path("a.hulk"), sandbox.path("twin")).unwrap();
        sandbox.hulk(&["fmt", "a.hulk"]).prints("");
        assert_eq!([read(&sandbox, "a.hulk"), read(&sandbox, "twin")], [TIDY, TIDY]);
        assert_eq!(fs::read_dir(sandbox.path(".")).unwrap().count(), 2, "a copy is left");
    }
}

#[cfg(unix)]
#[test]
fn follows_no_link_out_of_a_folder() {
    use std::os::unix::fs::symlink;

    let sandbox = Sandbox::new(&[("mine/a.hulk", UNTIDY), ("theirs/b.hulk", UNTIDY)]);
    symlink("../theirs/b.hulk", sandbox.path("mine/file.hulk")).unwrap();
    symlink("../theirs", sandbox.path("mine/folder")).unwrap();
    sandbox.hulk(&["fmt", "mine"]).prints("");
    assert_eq!([read(&sandbox, "mine/a.hulk"), read(&sandbox, "theirs/b.hulk")], [TIDY, UNTIDY]);
    sandbox.hulk(&["fmt", "--check", "mine"]).prints("");
}

#[cfg(unix)]
#[test]
fn needs_the_files_permission_and_not_the_folders() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt};
    use std::os::unix::process::CommandExt;
    use std::process::Command;

    use crate::sandbox::{HULK, Shown};

    const NOBODY: u32 = 65534;
    let names = ["closed/open.hulk", "open/open.hulk", "open/closed.hulk"];
    let sandbox = Sandbox::new(&names.map(|name| (name, UNTIDY)));
    let owner = |name| fs::metadata(sandbox.path(name)).unwrap().uid();
    let set_mode = |(name, mode)| {
        fs::set_permissions(sandbox.path(name), fs::Permissions::from_mode(mode)).unwrap();
    };
    names.into_iter().zip([0o666, 0o666, 0o444]).for_each(set_mode);
    [(".", 0o755), ("closed", 0o555), ("open", 0o777)].into_iter().for_each(set_mode);

    let mut command = Command::new(HULK);
    // No permission stops the superuser, so another user runs a copy that is within their reach.
    if owner(".") == 0 {
        assert!(Command::new("cp").arg(HULK).arg(sandbox.path("hulk")).status().unwrap().success());
        set_mode(("hulk", 0o755));
        command = Command::new(sandbox.path("hulk"));
        command.uid(NOBODY).gid(NOBODY).env("TMPDIR", sandbox.path("open"));
    }
    let output = command.current_dir(sandbox.path(".")).args(["fmt", "closed", "open"]).output();
    set_mode(("closed", 0o755));

    let refusal = "hulk: cannot write 'open/closed.hulk': permission is denied.";
    Shown::from(output.unwrap()).refuses(74, refusal);
    assert_eq!(names.map(|name| read(&sandbox, name)), [TIDY, TIDY, UNTIDY]);
    assert_eq!(names.map(owner), [owner("."); 3]);
}
