import { ApiPropertyOptional, ApiSchema } from '@nestjs/swagger';
import { NULLABLE, ViewFlag, ViewId, ViewText, ViewTime } from '../../http/openapi/view';

class MembershipClaim {
  @ViewFlag() active!: boolean;
  @ViewText(NULLABLE) tier!: string | null;
  @ViewTime(NULLABLE) expiresAt!: string | null;
  @ViewFlag() uclVerified!: boolean;
}

@ApiSchema({
  name: 'MemberClaims',
  description: 'As from userinfo: a claim that is blank, or was not granted, is left out.',
})
export class MemberClaimsView {
  @ViewId() sub!: string;
  @ApiPropertyOptional({ type: [String] }) former_subs?: string[];
  @ApiPropertyOptional() name?: string;
  @ApiPropertyOptional() given_name?: string;
  @ApiPropertyOptional() family_name?: string;
  @ApiPropertyOptional() preferred_username?: string;
  @ApiPropertyOptional() picture?: string;
  @ApiPropertyOptional() locale?: string;
  @ApiPropertyOptional({ type: 'integer' }) updated_at?: number;
  @ApiPropertyOptional() email?: string;
  @ApiPropertyOptional() email_verified?: boolean;
  @ApiPropertyOptional({ type: MembershipClaim }) membership?: MembershipClaim;
  @ApiPropertyOptional({ type: [String] }) groups?: string[];

  @ApiPropertyOptional({
    description: "Whether the client's `allowedGroups` let them in. Left out if it has none.",
  })
  admitted?: boolean;
}
