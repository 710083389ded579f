import type { Type } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';

// Shorthand for the fields of reply classes. Every field is always present; a blank one is null.

interface ViewOptions {
  readonly nullable?: boolean;
  readonly description?: string;
  readonly example?: unknown;
}

export const NULLABLE: ViewOptions = { nullable: true };

export function ViewId(options: ViewOptions = {}): PropertyDecorator {
  return ApiProperty({ type: String, pattern: '^[\\w-]{9}$', example: 'a6vhAo3FG', ...options });
}

export function ViewText(options: ViewOptions = {}): PropertyDecorator {
  return ApiProperty({ type: String, ...options });
}

export function ViewTime(options: ViewOptions = {}): PropertyDecorator {
  return ApiProperty({ type: String, format: 'date-time', ...options });
}

export function ViewFlag(options: ViewOptions = {}): PropertyDecorator {
  return ApiProperty({ type: Boolean, ...options });
}

export function ViewCount(description?: string): PropertyDecorator {
  return ApiProperty({ type: 'integer', description });
}

export function ViewChoice(choices: readonly string[], options: ViewOptions = {}): PropertyDecorator {
  return ApiProperty({ type: String, enum: [...choices], ...options });
}

export function ViewOf(type: Type | [Type], options: ViewOptions = {}): PropertyDecorator {
  return ApiProperty({ type, ...options });
}

export function ViewFreeForm(options: ViewOptions = {}): PropertyDecorator {
  return ApiProperty({ type: Object, additionalProperties: true, ...options });
}
