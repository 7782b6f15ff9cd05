export { default, 'module.exports' } from './webpack.js';
