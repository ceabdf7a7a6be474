import agents from './template/AGENTS.md.txt?raw'
import test from './template/app.test.ts.txt?raw'
import app from './template/app.ts.txt?raw'
import digest from './template/digest.ts.txt?raw'
import hello from './template/hello.ts.txt?raw'
import readme from './template/README.md.txt?raw'
import workflow from './template/release.yml?raw'
import trackerTest from './template/tracker.test.ts.txt?raw'
import tracker from './template/tracker.ts.txt?raw'
import watch from './template/watch.ts.txt?raw'
import project from './template/wick.yml?raw'

const compilerOptions = {
  target: 'ES2023',
  module: 'NodeNext',
  types: ['node'],
  strict: true,
  noEmit: true,
  skipLibCheck: true,
}

/** The files of a new project. `__NAME__` stands for its name. */
export const TEMPLATE: Record<string, string> = {
  '.github/workflows/release.yml': workflow,
  '.gitignore': 'node_modules/\ndist/\nbin/\n.env\n*.db*\n*.pem\n',
  'AGENTS.md': agents,
  'README.md': readme,
  'src/app.test.ts': test,
  'src/app.ts': app,
  'src/connectors/tracker.test.ts': trackerTest,
  'src/connectors/tracker.ts': tracker,
  'src/jobs/digest.ts': digest,
  'src/jobs/watch.ts': watch,
  'src/main.ts': `import { createApp } from '@keywick/app'
import { app } from './app.js'

await createApp(app).main()
`,
  'src/raw.d.ts': `/** \`import page from './page.html?raw'\` puts a file's text into the program. */
declare module '*?raw' {
  const text: string
  export default text
}
`,
  'src/tools/hello.ts': hello,
  'tsconfig.json': `${JSON.stringify({ compilerOptions, include: ['src'] }, null, 2)}\n`,
  'wick.yml': project,
}
