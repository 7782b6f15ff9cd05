// The demo compiles with this. In an app that has the package installed, the name is enough:
// `plugins: ['fn.macro/babel']`.
import fn from 'fn.macro/babel';

export default { plugins: [fn] };
