import { gzipSync } from 'node:zlib';
import { defineConfig, type Plugin } from 'vite';

/** Compressed once here, so that the server only has to send a file. */
const precompress: Plugin = {
  name: 'precompress',
  async writeBundle({ dir }, bundle) {
    for (const name of Object.keys(bundle).filter((file) => /\.(?:js|css)$/.test(file))) {
      await this.fs.writeFile(`${dir}/${name}.gz`, gzipSync(await this.fs.readFile(`${dir}/${name}`)));
    }
  },
};

export default defineConfig({
  // Relative, since PUBLIC_URL may have a path.
  base: './',
  logLevel: 'warn',
  plugins: [precompress],
  build: {
    outDir: '../dist/console',
    emptyOutDir: true,
    reportCompressedSize: false,
    chunkSizeWarningLimit: 800,
    // The libraries' "use client" lines mean nothing to a page without server rendering.
    rolldownOptions: {
      onwarn: (warning, warn) => warning.code === 'MODULE_LEVEL_DIRECTIVE' || warn(warning),
    },
  },
});
