// #region module
import { Module } from '@nestjs/common';
import { HalModule } from 'nestjs-halyard';

@Module({
  imports: [
    // Keep the imports that you have, and add:
    HalModule.forRoot({ plainJson: 'untouched', rootPath: '/hal' }),
  ],
})
export class AppModule {}
// #endregion
