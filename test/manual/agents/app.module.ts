import { Module } from '@nestjs/common';
import { HalModule } from 'nestjs-halyard';
import { TrackerModule } from '../client/tracker.js';

// #region module
@Module({ imports: [HalModule.forRoot({ mcp: true }), TrackerModule] })
export class AppModule {}
// #endregion
