import { render } from 'preact';
import { Console } from './shell/console';
import './styles/frame.css';
import './styles/controls.css';
import './styles/figures.css';
import './styles/lists.css';
import './styles/paper.css';

const root = document.getElementById('console');
if (root) render(<Console />, root);
