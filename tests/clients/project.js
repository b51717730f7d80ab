import { cpSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The native binary, or the one that SELAH names. */
export const selah = process.env.SELAH ?? fileURLToPath(new URL('../../artifacts/selah/selah', import.meta.url));

/** A copy of the guestbook example in a folder of its own, which lasts as long as the test. */
export function guestbook(t) {
  const outer = realpathSync(mkdtempSync(join(tmpdir(), 'selah-')));
  t.after(() => rmSync(outer, { recursive: true, force: true }));
  cpSync(new URL('../../examples/guestbook', import.meta.url), join(outer, 'project'), { recursive: true });
  return join(outer, 'project');
}
