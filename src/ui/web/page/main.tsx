import './styles/base.css';
import './styles/controls.css';
import { render } from 'preact';
import { App } from './app.js';
import { openStream } from './box/stream.js';

openStream();
render(<App />, document.body);
