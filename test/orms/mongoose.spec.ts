import { describeOnMongodb } from '../support/mongodb.js';
import { BookDto, readOnly } from './books.js';
import { authorWithBookKeys, leanBook, mongoose } from './mongoose.js';
import { tellStories } from './stories/index.js';
import { keysAlone } from './stories/keys.js';

describeOnMongodb('Mongoose', () =>
  tellStories(mongoose, (scene) => {
    keysAlone(mongoose, scene, authorWithBookKeys);

    it('answers 500 for a lean() row, and the log says that it has _id and no id', async () => {
      const { api, logged, bookUrl } = await scene([readOnly('books', BookDto, leanBook)]);
      expect((await api.get(bookUrl)).status).toBe(500);
      expect(logged(/\b_id\b/)).toHaveLength(1);
    });
  }),
);
