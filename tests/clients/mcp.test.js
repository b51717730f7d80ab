// Drives --mcp with the protocol's official client.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { guestbook, selah } from './project.js';

async function connect(t) {
  const root = guestbook(t);
  const client = new Client({ name: 'test', version: '1' });
  await client.connect(new StdioClientTransport({ command: selah, args: ['--mcp'], cwd: root, env: { ...process.env, XDG_CACHE_HOME: join(root, 'cache') } }));
  t.after(() => client.close());
  const call = async (name, given = {}) => {
    const { content, isError } = await client.callTool({ name, arguments: given });
    return `${isError ? 'Refused: ' : ''}${content[0].text}`;
  };
  return { root, client, call };
}

test('a triage', { timeout: 60_000 }, async (t) => {
  const { root, client, call } = await connect(t);
  const files = readdirSync(root, { recursive: true });
  assert.deepEqual((await client.listTools()).tools.map((tool) => tool.name), ['check', 'trace', 'type_at', 'references', 'explain']);

  const [, id] = (await call('check', { taint_only: true })).match(/^Findings: 1\. Page 1 of 1\.\n#(\w+) src\/Guestbook.php:12:31 TaintedSql/);
  assert.match(await call('trace', { id }), /\$_POST\['name'\] at src\/sign.php:5:.*\n[^]*->exec\(\$sql\)/);
  assert.match(await call('check', { paths: ['src/sign.php'] }), /^Findings: 0/);
  assert.match(await call('type_at', { path: 'src/Guestbook.php', line: 12, column: 33 }), /string \$sql/);
  assert.match(await call('references', { symbol: 'Guestbook' }), /src\/sign.php:\d+:\d+ .*new Guestbook/);
  assert.match(await call('explain', { issue: 'TaintedSql' }), /^## TaintedSql/);

  const moved = join(root, 'src/Guestbook.php');
  writeFileSync(moved, readFileSync(moved, 'utf8').replace('<?php', '<?php\n'));
  assert.match(await call('check', { issue: 'TaintedSql' }), new RegExp(`#${id} src/Guestbook.php:13:`));
  assert.deepEqual(readdirSync(root, { recursive: true }), files);
});

test('a long list comes in pages', { timeout: 60_000 }, async (t) => {
  const { root, call } = await connect(t);
  writeFileSync(join(root, 'src/many.php'), `<?php\n${'new Missing();\n'.repeat(51)}`);
  assert.match(await call('check', { paths: ['src/many.php'], page: 2 }), /^Findings: 51\. Page 2 of 2\.\n#\w+ src\/many.php:52:.*\n$/);
  assert.match(await call('check', { page: 3 }), /^Refused: The page must be from 1 to 2/);
});

test('bad arguments and paths outside the project are refused', { timeout: 60_000 }, async (t) => {
  const { root, call } = await connect(t);
  writeFileSync(join(root, '../outside.php'), '<?php $secret = 1;');
  symlinkSync('../outside.php', join(root, 'link.php'));
  for (const path of ['../outside.php', 'link.php']) {
    assert.match(await call('type_at', { path, line: 1, column: 8 }), /^Refused: .*outside the project/);
  }
  assert.match(await call('check', { page: 'one' }), /^Refused: The argument page/);
  assert.match(await call('trace'), /^Refused: The argument id/);
  assert.match(await call('explain', { issue: 'TaintedSQL' }), /TaintedSql/);
});
