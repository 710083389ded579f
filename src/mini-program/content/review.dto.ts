import { ApiSchema } from '@nestjs/swagger';
import { ChoiceField } from '../../http/input/fields';
import { Describes } from '../../http/input/validation.pipe';
import { IdsField } from '../../http/lists/many-at-once';
import { ViewChoice, ViewId, ViewOf, ViewText, ViewTime } from '../../http/openapi/view';
import { PersonView } from '../../users/user.view';
import { Review, REVIEW_REASONS } from './review.entity';

@Describes('ContentReview')
export class ReviewDecisions {
  @IdsField('Of reviews.')
  ids!: string[];

  @ChoiceField(['approve', 'reject'], {
    description: 'A rejected name or avatar is removed, and the member is told.',
    example: 'approve',
  })
  decision!: 'approve' | 'reject';
}

@ApiSchema({ name: 'ContentReview' })
export class ReviewView {
  @ViewId() id!: string;
  @ViewOf(PersonView) person!: PersonView;
  @ViewChoice(['name', 'surname', 'username', 'avatar']) field!: string;
  @ViewText({ nullable: true, description: "The text, or the avatar's URL." }) value!: string | null;
  @ViewChoice(REVIEW_REASONS) reason!: Review['reason'];
  @ViewTime() createdAt!: string;
}
