import { createClient } from 'nestjs-halyard/client';

createClient('/')
  .root()
  .then((root) => console.log(root.data.title));
