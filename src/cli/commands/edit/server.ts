import { readdir, readFile } from 'node:fs/promises';
import { createServer, type Server } from 'node:http';
import { extname, join, relative, sep } from 'node:path';

const OPENED = 'opened.porosheet';
/** Any other name could be a stranger's, pointed at this machine to read the graph from their page. */
const LOOPBACK_HOST = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i;

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
};

const HEADERS = {
  // These two allow shared memory, and with it all cores on one node.
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'X-Frame-Options': 'DENY',
  'Cache-Control': 'no-cache',
};

/** All that will ever be served, read once. A request only picks from it, so no path of a request reaches the disk. */
async function readSite(folder: string, bundle?: Uint8Array): Promise<Map<string, Uint8Array | string>> {
  const site = new Map<string, Uint8Array | string>();
  for (const entry of await readdir(folder, { recursive: true, withFileTypes: true })) {
    const path = join(entry.parentPath, entry.name);
    if (entry.isFile()) site.set(`/${relative(folder, path).replaceAll(sep, '/')}`, await readFile(path));
  }
  if (bundle) {
    const page = await readFile(join(folder, 'index.html'), 'utf8');
    site.set('/index.html', page.replace('</head>', `<meta name="porosheet-open" content="${OPENED}"></head>`));
    site.set(`/${OPENED}`, bundle);
  }
  return site;
}

/** Serves the editor on loopback, opening on a bundle if one is given. */
export async function serveEditor(folder: string, port: number, bundle?: Uint8Array): Promise<Server> {
  const site = await readSite(folder, bundle);
  const server = createServer((request, response) => {
    const refuse = (status: number, text: string) =>
      void response.writeHead(status, { ...HEADERS, 'Content-Type': 'text/plain' }).end(text);
    if (!LOOPBACK_HOST.test(request.headers.host ?? ''))
      return refuse(403, 'Open the editor as localhost or 127.0.0.1.');
    if (request.method !== 'GET' && request.method !== 'HEAD') return refuse(405, 'The editor only serves files.');
    const path = (request.url ?? '/').replace(/\?.*/, '').replace(/^\/$/, '/index.html');
    const body = site.get(path);
    if (body === undefined) return refuse(404, 'Not found.');
    response
      .writeHead(200, { ...HEADERS, 'Content-Type': TYPES[extname(path)] ?? 'application/octet-stream' })
      .end(body);
  });
  return new Promise((resolve, reject) =>
    server.once('error', reject).listen(port, '127.0.0.1', () => resolve(server)),
  );
}
