// Drives the native binary with the client library that VS Code uses.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import lsp from 'vscode-languageserver-protocol/node.js';
import { guestbook, selah } from './project.js';

test('an editing session', { timeout: 60_000 }, async (t) => {
  const root = pathToFileURL(`${guestbook(t)}/`);
  const file = new URL('src/Guestbook.php', root);
  const textDocument = { uri: file.href };
  const server = spawn(selah, ['--language-server', '--no-cache'], { cwd: root });
  const client = lsp.createProtocolConnection(new lsp.StreamMessageReader(server.stdout), new lsp.StreamMessageWriter(server.stdin));
  const finding = (code) => new Promise((resolve) => client.onNotification(lsp.PublishDiagnosticsNotification.type, ({ diagnostics }) => {
    const found = diagnostics.find((each) => each.code === code);
    if (found) resolve(found);
  }));
  client.listen();
  try {
    await client.sendRequest(lsp.InitializeRequest.type, { processId: null, rootUri: root.href, capabilities: { workspace: { workspaceEdit: { resourceOperations: ['rename'] } } } });
    client.sendNotification(lsp.InitializedNotification.type, {});
    const text = readFileSync(file, 'utf8');
    client.sendNotification(lsp.DidOpenTextDocumentNotification.type, { textDocument: { ...textDocument, languageId: 'php', version: 1, text } });
    assert.equal((await finding('TaintedSql')).relatedInformation[0].message, "$_POST['name']");

    const hover = await client.sendRequest(lsp.HoverRequest.type, { textDocument, position: { line: 11, character: 32 } });
    assert.match(hover.contents.value, /string \$sql/);
    const definition = await client.sendRequest(lsp.DefinitionRequest.type, { textDocument, position: { line: 11, character: 17 } });
    assert.equal(definition.range.start.line, 4);

    const { documentChanges } = await client.sendRequest(lsp.RenameRequest.type, { textDocument, position: { line: 2, character: 14 }, newName: 'Ledger' });
    assert.deepEqual(documentChanges.map((change) => (change.newUri ?? change.textDocument.uri).split('/').pop()), ['Guestbook.php', 'sign.php', 'Ledger.php']);

    // A file that is not open changes on disk, as in a checkout.
    const caller = new URL('src/sign.php', root);
    const changed = finding('TaintedSql');
    writeFileSync(caller, readFileSync(caller, 'utf8').replaceAll('$_POST', '$_GET'));
    assert.equal((await changed).relatedInformation[0].message, "$_GET['name']");

    client.sendNotification(lsp.DidChangeTextDocumentNotification.type, { textDocument: { ...textDocument, version: 2 }, contentChanges: [{ text: text.replace('): void', ')') }] });
    const { range } = await finding('MissingReturnType');
    const [fix] = await client.sendRequest(lsp.CodeActionRequest.type, { textDocument, range, context: { diagnostics: [] } });
    assert.equal(fix.edit.changes[file.href][0].newText, ': void');

    await client.sendRequest(lsp.ShutdownRequest.type);
    client.sendNotification(lsp.ExitNotification.type);
    assert.deepEqual(await once(server, 'exit'), [0, null]);
  } finally {
    server.kill();
  }
});
