//! Runs every case of the corpus, as a test of its own, against the snapshot beside it.

use std::fs;
use std::time::Duration;

use datatest_stable::Utf8Path;
use hulk_core::Options;
use hulk_core::tooling::Record;

/// No case comes near this. It turns one that hangs into one that fails.
const TIME_LIMIT: Duration = Duration::from_secs(120);

fn case(path: &Utf8Path, bytes: Vec<u8>) -> datatest_stable::Result<()> {
    let path = Utf8Path::new(env!("CARGO_MANIFEST_DIR")).join(path.strip_prefix(".")?);
    let (Some(folder), Some(name), Some(stem)) =
        (path.parent(), path.file_name(), path.file_stem())
    else {
        return Err(format!("{path} is not a file in a folder").into());
    };
    let [optimized, plain] = [true, false].map(|optimize| {
        let mut options = Options::default();
        options.optimize = optimize;
        options.time_limit = Some(TIME_LIMIT);
        Record::of(name, &bytes, &options, &|loaded| fs::read(folder.join(loaded)))
    });
    if optimized != plain {
        return Err(format!("optimised:\n{optimized}\nbut with --no-optimize:\n{plain}").into());
    }

    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(folder);
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    settings.bind(|| insta::assert_snapshot!(stem, optimized));
    Ok(())
}

datatest_stable::harness! {
    { test = case, root = ".", pattern = r"\.(hulk|loose|repl)$" },
}
