import { Injectable, Module } from '@nestjs/common';
import { HalModule } from 'nestjs-halyard';

@Injectable()
class Settings {
  readonly publicUrl: string = 'https://example.com/blog';
}

@Module({ providers: [Settings], exports: [Settings] })
class SettingsModule {}

// #region async
const hal = HalModule.forRootAsync({
  imports: [SettingsModule],
  inject: [Settings],
  useFactory: (settings: Settings) => ({ plainJson: 'untouched', rootPath: '/hal', baseUrl: settings.publicUrl }),
});
// #endregion

@Module({ imports: [hal] })
export class AppModule {}
