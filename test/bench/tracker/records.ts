import { IsBoolean, IsDate, IsEmail, IsIn, IsInt, IsOptional, IsString } from 'class-validator';
import { Related } from 'nestjs-halyard';

export type Role = 'maintainer' | 'reporter';

export class Person {
  @IsInt() id!: number;
  @IsString() name!: string;
  @IsEmail() email!: string;
  @IsString() timeZone!: string;
  @IsBoolean() active!: boolean;
}

export class Project {
  @IsInt() id!: number;
  @IsString() name!: string;
  @IsString() summary!: string;
  @IsDate() created!: Date;
}

export class Issue {
  @IsInt() id!: number;
  @IsString() title!: string;
  @IsString() text!: string;
  @IsIn(['open', 'closed']) state!: string;
  @IsInt() priority!: number;
  @IsDate() created!: Date;
  @IsOptional() @IsInt() blockerId!: number | null;
  @IsInt() @Related('assignee', () => Person, { embeddable: true }) assigneeId!: number;
  @IsInt() @Related('project', () => Project, { embeddable: true }) projectId!: number;
}

export class Wording {
  @IsString() text!: string;
}
