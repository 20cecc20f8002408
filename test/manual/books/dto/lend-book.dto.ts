import { IsEmail, IsInt, Min } from 'class-validator';

export class LendBookDto {
  @IsEmail() borrower!: string;
  @IsInt() @Min(1) days: number = 7;
}
