import { IsEmail, IsInt, IsOptional, IsString } from 'class-validator';

/** For an ORM whose records are plain objects, so that there is no entity class to declare. */
export class Author {
  @IsInt() id!: number;
  @IsString() name!: string;
  @IsOptional() @IsEmail() email?: string;
}
