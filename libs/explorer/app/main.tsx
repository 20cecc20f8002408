import { createRoot } from 'react-dom/client';
import { Explorer } from './explorer.js';
import { mount } from './settings.js';

createRoot(mount).render(<Explorer />);
