// Opens the HTML report in headless Chromium, or in the browser that CHROMIUM names.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { guestbook, selah } from './project.js';

test('the report opens on an overview, and its filters hide the rest', { timeout: 120_000 }, (t) => {
  const root = guestbook(t);
  execFileSync(selah, ['--no-cache', '--exit-zero', '--report=report.html'], { cwd: root });
  const flags = ['--headless', '--disable-gpu', '--no-first-run', '--disable-background-networking', '--disable-component-update', '--dump-dom'];
  const open = (filter) => execFileSync(
    process.env.CHROMIUM ?? 'chromium',
    [...flags, `--user-data-dir=${join(root, 'browser')}`, ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []), `${pathToFileURL(join(root, 'report.html'))}#${filter}`],
    { encoding: 'utf8', stdio: ['ignore', 'pipe', 'ignore'] },
  );
  assert.match(open(''), /id="shown">2<[^]*<section id="overview">[^]*<section class="sink">\s*<h2>TaintedSql .*high confidence/);
  assert.match(open('text=MAY+BE+NULL'), /id="shown">1<[^]*<section id="overview" hidden[^]*<section class="sink" hidden/);
});
