import { Module } from '@nestjs/common';
import { HalModule } from 'nestjs-halyard';
import { I18nModule, I18nService } from 'nestjs-i18n';
import { NotesController } from './catalogue.js';

const path = 'test/manual/languages/i18n';

// #region module
@Module({
  imports: [
    I18nModule.forRoot({ fallbackLanguage: 'en', loaderOptions: { path }, logging: false }),
    HalModule.forRootAsync({
      inject: [I18nService],
      useFactory: (i18n: I18nService) => ({
        languages: ['en', 'de'],
        translate: (text, { language, rule, args = [] }) => {
          // A dot would divide the key.
          const key = rule ? `api.rules.${rule}` : `api.texts.${text.replaceAll('.', '')}`;
          const found: unknown = i18n.translate(key, { lang: language, args: { limit: args[0] } });
          return found === key ? undefined : String(found);
        },
      }),
    }),
  ],
  controllers: [NotesController],
})
export class AppModule {}
// #endregion
