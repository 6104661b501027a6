//! What Windows leaves to `hulk`: expanding wildcards, and committing no more memory than it uses.

use std::io::Read;
use std::os::windows::io::AsRawHandle;
use std::os::windows::process::CommandExt;
use std::process::{Child, Stdio};
use std::ptr;

use windows_sys::Win32::System::Memory::{
    MEM_COMMIT, MEM_PRIVATE, MEMORY_BASIC_INFORMATION, VirtualQueryEx,
};

use crate::sandbox::{Sandbox, Shown};

#[test]
fn wildcards_are_expanded_in_names_and_not_in_code() {
    let sandbox =
        Sandbox::new(&[("a.hulk", "!1;"), ("b.hulk", "!2;"), ("2x3", ""), ("[a].hulk", "1;")]);
    let typed = |line| Shown::from(sandbox.command(&[]).raw_arg(line).output().unwrap());
    typed("check *.hulk").exits(3).errors_have("a.hulk:1:").errors_have("b.hulk:1:");
    typed("check *.absent").exits(66).errors_have("'*.absent'");
    typed("-e 2*3").prints("6\n");
    typed("check [a].hulk").prints("");
}

#[test]
fn memory_is_committed_as_the_calls_deepen() {
    let committed_at = |depth: u32| {
        let code = format!(
            "function down(n) => if (n == 0) {{ while (true) print(0); 0; }} else 1 + down(n - 1);
            down({depth})"
        );
        let sandbox = Sandbox::new(&[]);
        let mut child = sandbox.command(&["-e", &code]).stdout(Stdio::piped()).spawn().unwrap();
        child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        let bytes = committed_bytes(&child);
        child.kill().unwrap();
        child.wait().unwrap();
        bytes
    };
    let (shallow, deep) = (committed_at(0), committed_at(190_000));
    assert!(shallow < 32_000_000, "{shallow}");
    assert!(deep > shallow + 190_000 * 16, "{shallow} and then {deep}");
}

#[expect(unsafe_code, reason = "`VirtualQueryEx` has no safe wrapper")]
fn committed_bytes(child: &Child) -> usize {
    let (mut address, mut total) = (0, 0);
    loop {
        let mut region = MEMORY_BASIC_INFORMATION::default();
        let (start, size) = (ptr::without_provenance(address), size_of_val(&region));
        // SAFETY: the handle is open, and it writes only to `region`.
        if unsafe { VirtualQueryEx(child.as_raw_handle(), start, &raw mut region, size) } == 0 {
            return total;
        }
        if region.State == MEM_COMMIT && region.Type == MEM_PRIVATE {
            total += region.RegionSize;
        }
        address += region.RegionSize;
    }
}
