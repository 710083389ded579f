import { Body, Controller, Delete, Get, Param, Patch, Post, Query, StreamableFile } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { AskedDownload, CurrentCaller, Endpoint } from '../../http/endpoint';
import { Page, PageQuery } from '../../http/lists/page';
import { created, Outcome } from '../../http/reply/outcome';
import type { SignedInRule } from '../../http/route-rules';
import { EXPORT_TYPES, type ExportFormat } from '../../http/spreadsheets/spreadsheet-file';
import type { Caller } from '../../platform/access/actor';
import { Arriving, DoorChanges, DoorQuery, DoorResultView, DoorView, EntryView, NewDoor } from './door.dto';
import { DoorsService, noSuchDoor } from './doors.service';
import { EntriesService, noSuchEntry } from './entries.service';

const READS: SignedInRule = { role: 'staff', scope: 'doors:read' };
const WRITES: SignedInRule = { role: 'staff', scope: 'doors:write' };

@ApiTags('doors')
@Controller('doors')
export class DoorsController {
  constructor(
    private readonly doors: DoorsService,
    private readonly entries: EntriesService,
  ) {}

  @Get()
  @Endpoint({
    id: 'listDoors',
    summary: { en: 'List doors', zh: '列出签到点' },
    access: READS,
    reply: [DoorView],
  })
  list(@Query() query: DoorQuery): Promise<Page<DoorView>> {
    return this.doors.list(query);
  }

  @Post()
  @Endpoint({
    id: 'createDoor',
    summary: { en: 'Open a door for an event', zh: '为活动创建签到点' },
    access: WRITES,
    reply: DoorView,
    statuses: [201],
  })
  async create(@CurrentCaller() staff: Caller, @Body() details: NewDoor): Promise<Outcome<DoorView>> {
    const door = await this.doors.create(staff, details);
    return created(door, `/doors/${door.id}`);
  }

  @Get(':id')
  @Endpoint({
    id: 'getDoor',
    summary: { en: 'Read a door and its headcount', zh: '查看签到点及入场人数' },
    access: READS,
    reply: DoorView,
    errors: [noSuchDoor],
  })
  show(@Param('id') id: string): Promise<DoorView> {
    return this.doors.show(id);
  }

  @Patch(':id')
  @Endpoint({
    id: 'updateDoor',
    summary: { en: 'Edit a door', zh: '修改签到点' },
    access: WRITES,
    reply: DoorView,
    errors: [noSuchDoor],
  })
  update(
    @CurrentCaller() staff: Caller,
    @Param('id') id: string,
    @Body() changes: DoorChanges,
  ): Promise<DoorView> {
    return this.doors.update(staff, id, changes);
  }

  @Delete(':id')
  @Endpoint({
    id: 'deleteDoor',
    summary: { en: 'Delete a door and its entries', zh: '删除签到点及其入场记录' },
    access: WRITES,
    reply: null,
    errors: [noSuchDoor],
  })
  delete(@CurrentCaller() staff: Caller, @Param('id') id: string): Promise<void> {
    return this.doors.delete(staff, id);
  }

  @Post(':id/entries')
  @Endpoint({
    id: 'admitAtDoor',
    summary: { en: 'Admit someone, by their card or their id', zh: '核验入场' },
    description: 'A refusal is a 200 too: read `result`.',
    access: WRITES,
    reply: DoorResultView,
    errors: [noSuchDoor],
  })
  admit(
    @CurrentCaller() staff: Caller,
    @Param('id') id: string,
    @Body() arriving: Arriving,
  ): Promise<DoorResultView> {
    return this.entries.admit(staff, id, arriving);
  }

  @Get(':id/entries')
  @Endpoint({
    id: 'listDoorEntries',
    summary: { en: 'List or export who came in', zh: '查看或导出入场记录' },
    access: READS,
    reply: [EntryView],
    downloads: EXPORT_TYPES,
    errors: [noSuchDoor],
  })
  listEntries(
    @CurrentCaller() staff: Caller,
    @Param('id') id: string,
    @Query() query: PageQuery,
    @AskedDownload() format: ExportFormat | null,
  ): Promise<Page<EntryView> | StreamableFile> {
    return format ? this.entries.export(staff, id, format) : this.entries.list(id, query);
  }

  @Delete(':id/entries/:entryId')
  @Endpoint({
    id: 'undoDoorEntry',
    summary: { en: 'Undo an entry', zh: '撤销入场记录' },
    access: WRITES,
    reply: null,
    errors: [noSuchEntry],
  })
  undo(
    @CurrentCaller() staff: Caller,
    @Param('id') id: string,
    @Param('entryId') entryId: string,
  ): Promise<void> {
    return this.entries.undo(staff, id, entryId);
  }
}
