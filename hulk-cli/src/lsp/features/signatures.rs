//! Signature help.

use std::ops::Range;

use gen_lsp_types::{
    ParameterInformation, ParameterInformationLabel, SignatureHelp, SignatureHelpParams,
    SignatureInformation,
};
use hulk_core::tooling::{OpenCall, Signature};

use super::{Document, Editor, Result};

/// What the call at the cursor may call, and which parameter is being given.
pub fn help(
    editor: &Editor,
    document: &Document,
    request: SignatureHelpParams,
) -> Result<Option<SignatureHelp>> {
    let offset = document.offset(request.text_document_position_params.position);
    let call = offset.and_then(|offset| document.analysis().open_call(offset));
    Ok(call.map(|OpenCall { signatures, argument }| {
        let with_room = signatures.iter().position(|it| argument < it.parameters.len());
        SignatureHelp {
            active_signature: Some(with_room.unwrap_or(0) as u32),
            active_parameter: Some((argument as u32).into()),
            signatures: signatures.into_iter().map(|it| information(editor, it)).collect(),
        }
    }))
}

fn information(editor: &Editor, signature: Signature) -> SignatureInformation {
    let Signature { text, parameters, comment } = signature;
    let column = |offset| text[..offset].chars().map(|it| editor.encoding.width(it) as u32).sum();
    let parameter = |bytes: Range<usize>| ParameterInformation {
        label: if editor.takes_parameter_offsets {
            ParameterInformationLabel::Tuple((column(bytes.start), column(bytes.end)))
        } else {
            ParameterInformationLabel::String(text[bytes].to_owned())
        },
        documentation: None,
    };
    SignatureInformation {
        parameters: Some(parameters.into_iter().map(parameter).collect()),
        label: text,
        documentation: comment.map(Into::into),
        active_parameter: None,
    }
}
